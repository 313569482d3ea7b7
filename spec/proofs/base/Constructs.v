(** What the constructs of Python.v amount to, in MathComp's terms. *)
From Coq Require QArith Qround Lqa.
From Tempsec Require Import Arithmetic Python.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types x y : rational.

(** * Numbers *)

Module InQ.
Import QArith Qround Operations Reflection.

Lemma floorE x : to_Q (Rationals.floor x) == inject_Z (Qfloor (to_Q x)).
Proof. exact: of_QK. Qed.

Lemma floor_bounds x : (Rationals.floor x <= x < Rationals.floor x + 1)%R.
Proof.
apply/andP; split; first by apply/leP; rewrite floorE; apply: Qfloor_le.
apply/negP => /leP; rewrite to_QD floorE (of_QK 1).
by have := Qlt_floor (to_Q x); rewrite inject_Z_plus /inject_Z /=; Lqa.lra.
Qed.

Lemma floor_is_greatest x y :
  (Rationals.floor x <= y -> Rationals.floor x <= Rationals.floor y)%R.
Proof.
move=> /leP; rewrite floorE => /Qfloor_resp_le; rewrite Qfloor_Z Zle_Qle => below.
by apply/leP; rewrite !floorE.
Qed.

Lemma floor_gap x y :
  (Rationals.floor x < Rationals.floor y -> Rationals.floor x + 1 <= Rationals.floor y)%R.
Proof.
move=> /leP apart; apply/leP; move: apart; rewrite to_QD !floorE (of_QK 1) -(inject_Z_plus _ 1).
by rewrite -!Zle_Qle; lia.
Qed.

Lemma floor_of_sum x y : let sum := (Rationals.floor x + Rationals.floor y)%R in
  Rationals.floor sum = sum.
Proof.
have sumE : to_Q (Rationals.floor x + Rationals.floor y)%R ==
    inject_Z (Qfloor (to_Q x) + Qfloor (to_Q y)) by rewrite to_QD !floorE inject_Z_plus.
by apply: to_Q_inj; rewrite floorE (Qfloor_comp _ _ sumE) Qfloor_Z sumE.
Qed.

Lemma floor_0 : Rationals.floor 0%R = 0%R. Proof. exact: to_Q_inj. Qed.

Lemma denominator_gt0 x : (0 < denominator x)%R.
Proof. by apply/negP => /leP; rewrite (of_QK 0) (of_QK (_ # 1)). Qed.

Lemma numeratorE x : numerator x = (x * denominator x)%R.
Proof.
apply: to_Q_inj; rewrite to_QM !(of_QK (_ # 1)).
by case: (to_Q x) => top bottom; rewrite /Qeq /=; lia.
Qed.
End InQ.

Definition floor_bounds := InQ.floor_bounds.
Definition floor_is_greatest := InQ.floor_is_greatest.
Definition floor_gap := InQ.floor_gap.
Definition floor_of_sum := InQ.floor_of_sum.
Definition floor_0 := InQ.floor_0.
Definition denominator_gt0 := InQ.denominator_gt0.
Definition numeratorE := InQ.numeratorE.

Lemma denominator_neq0 x : denominator x != 0.
Proof. exact/lt0r_neq0/denominator_gt0. Qed.

(** * Loops and comprehensions *)

Lemma for_each_fold A State Result (step : State -> A -> State) items state body
    (after : State -> Result) :
  (forall item state continue, body item state continue = continue (step state item)) ->
  for_each items state body after = after (foldl step state items).
Proof. by move=> bodyE; elim: items state => //= item rest IH state; rewrite bodyE. Qed.

(** A loop that returns the first fault that it finds. *)
Lemma for_each_search A Fault (is_fine : pred A) items body :
  (forall item continue, nilp (body item tt continue) = is_fine item && nilp (continue tt)) ->
  nilp (for_each items tt body (fun 'tt => [::] : seq Fault)) = all is_fine items.
Proof. by move=> bodyE; elim: items => //= item rest <-; rewrite bodyE. Qed.

Lemma collect_map A B (f : A -> B) items pieces :
  (forall item, pieces item = [:: f item]) -> collect items pieces = map f items.
Proof. by move=> piecesE; rewrite /collect; elim: items => //= item rest ->; rewrite piecesE. Qed.

Lemma collect_filter A (P : pred A) items :
  collect items (fun item => if P item then [:: item] else [::]) = filter P items.
Proof. by rewrite /collect; elim: items => //= item rest ->; case: (P item). Qed.

Lemma length_eq A B (a : seq A) (b : seq B) : (length_of a == length_of b) = (size a == size b).
Proof. exact: eqr_nat. Qed.

Lemma length_eq0 A (items : seq A) : (length_of items == 0) = nilp items.
Proof. exact: pnatr_eq0. Qed.

(** * Mappings and indices *)

Section Mappings.
Variables (Key : eqType) (A : Type).

Lemma lookup_or_cons (entry : Key * A) table key default :
  lookup_or (entry :: table) key default =
  if entry.1 == key then entry.2 else lookup_or table key default.
Proof. by rewrite /lookup_or /=; case: eqP. Qed.

Lemma lookup_or_updated (table : seq (Key * A)) key value other default :
  lookup_or (updated table key value) other default =
  if key == other then value else lookup_or table other default.
Proof.
rewrite /updated; elim: table => [|entry rest IH] /=; first by rewrite lookup_or_cons.
case: (eqVneq entry.1 key) => [same | differ] /=; rewrite !lookup_or_cons /=.
  by rewrite same; case: eqP.
by rewrite IH; case: eqP => // <-; rewrite eq_sym (negPf differ).
Qed.

Lemma lookup_listed (mapping : seq (Key * rational)) key x :
  uniq (map fst mapping) -> (key, x) \in mapping -> lookup mapping key = x.
Proof.
rewrite /lookup; elim: mapping => //= -[other y] rest IH /andP[fresh distinct].
case/predU1P=> [[-> ->] | listed] /=; first by rewrite eqxx.
by rewrite ifF /= ?IH //; apply: contraNF fresh => /eqP /= ->; apply: (map_f fst listed).
Qed.

Lemma dict_of_distinct (pairs : seq (Key * rational)) : uniq (map fst pairs) -> dict pairs = pairs.
Proof.
move=> distinct; rewrite /dict undup_id ?rev_uniq // revK -map_comp map_id_in // => -[key x] listed.
by rewrite /= (@lookup_listed _ _ x) ?mem_rev // map_rev rev_uniq.
Qed.

Lemma size_dict (pairs : seq (Key * rational)) : (size (dict pairs) <= size pairs)%N.
Proof. by rewrite size_map size_rev (leq_trans (size_undup _)) // size_rev size_map. Qed.
End Mappings.

Lemma numberedE A (nothing : A) items :
  numbered items = [seq (place%:R, nth nothing items place) | place <- iota 0 (size items)].
Proof.
suff general (start : nat) : numbered_from start%:R items =
    [seq ((start + place)%:R, nth nothing items place) | place <- iota 0 (size items)].
  exact: (general 0%N).
elim: items start => //= item rest IH start; rewrite -mulrSr IH addn0 (iotaDl 1 0) -map_comp.
by congr (_ :: _); apply: eq_map => place /=; rewrite addnA addn1.
Qed.

Lemma elementE A (nothing : A) items (place : nat) :
  element nothing items place%:R = nth nothing items place.
Proof.
rewrite /element ltNge ler0n /= -[place%:R]add0r /numbered.
elim: items place (0 : rational) => [|item rest IH] [|place] start //=; rewrite lookup_or_cons /=.
  by rewrite addr0 eqxx.
by rewrite -subr_eq0 opprD addNKr oppr_eq0 pnatr_eq0 /= mulrS addrA IH.
Qed.

(** * Order *)

Section Order.
Variables (display display' : unit) (Key : orderType display) (Next : orderType display').

Lemma lt_pair (a c : Key) (b d : Next) :
  ((a, b) < (c, d))%O = (a < c)%O || (a == c) && (b < d)%O.
Proof. by rewrite ltxi_pair; case: (ltgtP a c). Qed.

Lemma sorted_on_is_sorted A (key : A -> Key) items : sorted <=%O (map key (sorted_on key items)).
Proof.
rewrite sorted_map; apply: sub_sorted (sort_sorted _ _) => a b; rewrite /tuple_lt /= -!leNgt //.
exact: le_total.
Qed.

Lemma bisect_counts (keys : seq Key) key :
  sorted <=%O keys -> bisect_left keys key = (count (< key)%O keys)%:R.
Proof.
move=> rising; congr _%:R; set less := count _ _.
suff : forall steps low high, (low <= less <= high -> high <= size keys -> high - low <= steps ->
    bisect_between steps low high keys key = less)%N by apply; rewrite /= ?count_size ?subn0.
elim=> [|steps IH] low high between inside enough /=; first by lia.
case: leqP => [|open]; first by lia.
have middle : (low <= (low + high)./2 < high)%N by rewrite -divn2; lia.
rewrite /tuple_lt; case: (ltnP (low + high)./2 less) => side.
  by rewrite nth_count_lt // IH //; lia.
by rewrite ltNge nth_count_ge //= ?IH // -/less; lia.
Qed.

Lemma sum_up_to_bisect (weight : Key -> rational) keys key : sorted <=%O keys ->
  element 0 (running_sums 0 (map weight keys)) (bisect_left keys key) =
  \sum_(other <- keys | (other < key)%O) weight other.
Proof.
move=> rising; rewrite bisect_counts // elementE -big_filter sorted_filter_lt //.
rewrite /running_sums nth_cons_scanl ?size_map ?count_size // -map_take.
by rewrite foldl_idx big_map.
Qed.
End Order.
