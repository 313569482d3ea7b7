(** Items of the one duration γ. A schedule of them is feasible if at most B run at a time. *)
From Tempsec Require Import Model Wholes Feasibility Order.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Items.
Variables (n : nat) (gamma : rational) (item : 'I_n -> Contract).
Hypothesis items_valid : valid item (identical_item gamma).

Lemma identical_are_lengths : valid item (lengths_item gamma).
Proof. by split=> [|j]; [exact: items_valid.1 | case/andP: (items_valid.2 j)]. Qed.

Lemma identical_value_ge0 j : 0 <= Contract.value (item j).
Proof. by case/and3P: (identical_are_lengths.2 j). Qed.

Lemma identical_duration j : Contract.duration (item j) = gamma.
Proof. by case/andP: (items_valid.2 j) => _ /eqP. Qed.
End Items.

Definition numbered_items gamma n (value : 'I_n -> rational) (j : 'I_n) :=
  Contract.make [:: j : nat] (value j) 0 gamma 0 [:: (SLOTS, 1)] None.

Lemma numbered_items_are_valid gamma n (value : 'I_n -> rational) : 0 < gamma ->
  (forall j, 0 <= value j) -> valid (numbered_items gamma value) (identical_item gamma).
Proof.
move=> gamma_gt0 value_ge0; split=> [i j [] /val_inj // | j].
by rewrite /identical_item /lengths_item /= value_ge0 gamma_gt0 lexx !eqxx.
Qed.

Definition is_running gamma instant c :=
  Contract.arrival c <= instant <= Contract.arrival c + gamma.

Lemma is_feasible_in_slots F gamma B schedule : all (identical_item gamma) schedule ->
  is_feasible schedule (slots_under F gamma B) <->
  forall instant, (count (is_running gamma instant) schedule <= B)%N.
Proof.
move=> /allP items; set setting := slots_under _ _ _.
have loadE instant : \sum_(c <- schedule | is_held setting SLOTS instant c) use SLOTS c
    = (count (is_running gamma instant) schedule)%:R.
  rewrite -sum1_count natr_sum big_mkcond [RHS]big_mkcond; apply: eq_big_seq => c /items.
  by rewrite /is_held; case/andP=> /use_of_slots-> /eqP->.
apply: iff_trans (is_feasible_iff_feasible _ _) _; first by rewrite /no_negative_limit /= ler0n.
  by apply/allP => c /items/andP[/and3P[_ _ /eqP demand] _]; rewrite /no_negative_demand demand.
split=> [fits instant | fits instant resource limit].
  by have := fits instant SLOTS _ (mem_head _ _); rewrite loadE ler_nat.
by case/predU1P=> // -[-> ->]; rewrite loadE ler_nat.
Qed.

Lemma arrivals_are_identical n (item : 'I_n -> Contract) gamma T N (ticks : {ffun 'I_n -> 'I_N})
    listed : valid item (identical_item gamma) ->
  all (identical_item gamma) (map (arrived_under item T ticks) listed).
Proof. by case=> _ items; apply/allP => _ /mapP[j _ ->]; rewrite arrivedE; apply: items. Qed.

(** With uniform arrivals, the items of any ⌊γN⌋ + 1 ticks in a row all run at the last of them. *)
Lemma feasible_fits_windows n (item : 'I_n -> Contract) gamma B N (ticks : {ffun 'I_n -> 'I_N})
    listed start : 0 < gamma -> valid item (identical_item gamma) ->
  is_feasible (map (arrived item ticks) listed) (slots gamma B) ->
  (count (fun j => start <= ticks j <= start + whole (gamma * N%:R)) listed <= B)%N.
Proof.
move=> gamma_gt0 items /(is_feasible_in_slots id _ (arrivals_are_identical _ _ _ items)) few.
have := whole_bounds (mulr_ge0 (ltW gamma_gt0) (ler0n _ N)); move: (whole _) => w w_bounds.
apply: leq_trans (few ((start + w).+1%:R / N%:R)); rewrite count_map; apply: sub_count => j /andP[].
have N_gt0 : 0 < N%:R :> rational by rewrite ltr0n (leq_ltn_trans _ (ltn_ord (ticks j))).
rewrite /= /is_running arrivedE /= -!(ler_nat rational_numDomainType) ler_pmul2r ?invr_gt0 //.
by rewrite ler_pdivr_mulr // [(_ + gamma) * _]mulrDl divfK ?gt_eqF // !mulrSr !natrD; lra.
Qed.

Lemma is_feasible_choice n (item : 'I_n -> Contract) gamma T F B N (ticks : {ffun 'I_n -> 'I_N})
    (taken : {set 'I_n}) : valid item (identical_item gamma) ->
  is_feasible [seq arrived_under item T ticks j | j in taken] (slots_under F gamma B) <->
  forall instant,
    (#|[set j in taken | (T (time (ticks j)) <= instant <= T (time (ticks j)) + gamma)%R]| <= B)%N.
Proof.
move=> items; apply: iff_trans (is_feasible_in_slots _ _ (arrivals_are_identical _ _ _ items)) _.
suff same instant : count (is_running gamma instant) [seq arrived_under item T ticks j | j in taken]
    = #|[set j in taken | T (time (ticks j)) <= instant <= T (time (ticks j)) + gamma]|.
  by split=> fits instant; have := fits instant; rewrite same.
rewrite count_map -sum1_count big_enum_cond -sum1_card; apply: eq_bigl => j.
by rewrite inE /= arrivedE.
Qed.
