(** A tally stands for a list of weighted keys. Its blocks are sorted, and together with the recent
    entries they have the same weight before each key. When blocks are merged does not matter. *)
From Tempsec Require Import EngineModel Constructs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Notation Key := (rational * rational * rational * text)%type.
Notation Entry := (Key * rational)%type.
Notation Tally := (seq Entry * seq Block * rational)%type.
Notation Timetable := (seq (text * Tally)).
Implicit Types (entries : seq Entry) (limit : Key).

Lemma quotientE top bottom : quotient top bottom = top / bottom.
Proof.
rewrite /quotient; case: eqP => // whole; case: (eqVneq bottom 0) => [-> | nonzero].
  by rewrite invr0 mulr0 floor_0.
by rewrite -[in RHS]whole mulfK.
Qed.

(** * Keys *)

Lemma steps_gt0 : 0 < STEPS_IN_A_UNIT. Proof. by vm_compute. Qed.
Opaque STEPS_IN_A_UNIT.

Definition head_of (x : rational) := (highest_first x 0 [::]).1.1.

Lemma highest_firstE x tiebreak name : highest_first x tiebreak name = (head_of x, tiebreak, name).
Proof. by rewrite /head_of /highest_first; case: ifP. Qed.

Lemma head_falls : {homo head_of : x y /~ (x < y)%O}.
Proof.
have headE x : head_of x = let steps := - x * STEPS_IN_A_UNIT in
    if floor steps == steps then (2 * floor steps, 0) else (2 * floor steps + 1, - x).
  rewrite /head_of /highest_first numeratorE; move: STEPS_IN_A_UNIT => steps.
  have := denominator_neq0 x; move: (denominator x) => bottom nonzero.
  by rewrite -mulNr (mulrAC (- x)) mulfK // (inj_eq (mulIf nonzero)) /=; case: ifP.
move=> x y; rewrite -[(y < x)%O]/(y < x) !headE /= => lower.
have : - x * STEPS_IN_A_UNIT < - y * STEPS_IN_A_UNIT 
  by rewrite (ltr_pmul2r steps_gt0) ltr_opp2.
move: (- x * _) (- y * _) => a b; have := floor_bounds a; have := floor_bounds b.
have := @floor_is_greatest a b; have := @floor_is_greatest b a.
have next : floor a < floor b -> floor a + 1 <= floor b by exact: floor_gap.
by do 2!case: ifP; rewrite lt_pair; lra.
Qed.

Lemma highest_first_lt x y tiebreak tiebreak' name name' :
  (highest_first x tiebreak name < highest_first y tiebreak' name')%O =
  (y < x) || (x == y) && ((tiebreak < tiebreak') || (tiebreak == tiebreak') && (name < name')).
Proof.
rewrite !highest_firstE 2!lt_pair xpair_eqE.
case: (ltgtP x y) => [/head_falls/[dup]/lt_gtF-> /gt_eqF-> | /head_falls-> | ->] //.
by rewrite ltxx eqxx.
Qed.

(** * Blocks *)

Definition before_key limit entries := \sum_(entry <- entries | (entry.1 < limit)%O) entry.2.
Definition are_weights entries := all (fun entry => 0 <= entry.2) entries.

Definition rough_of (entry : Entry) := entry.1.1.1.1.

Definition is_block block :=
  let: Block.make entries roughs sums factor := block in
  [&& sorted <=%O entries, are_weights entries,
      (roughs == map rough_of entries) && (sums == running_sums 0 (map snd entries))
    & 0 <= factor].

Lemma rough_decides a b : rough_of a != rough_of b -> (a < b)%O = (rough_of a < rough_of b).
Proof.
case: a b => [[[[a ?] ?] ?] ?] [[[[b ?] ?] ?] ?]; rewrite /rough_of /= => /negPf apart.
by rewrite 4!lt_pair !xpair_eqE apart /= !orbF.
Qed.

Lemma roughs_find_the_place entries entry : sorted <=%O entries ->
  let roughs := map rough_of entries in let place := bisect_left roughs (rough_of entry) in
  ~~ ((place != length_of roughs) && (element 0 roughs place == rough_of entry)) ->
  place = bisect_left entries entry.
Proof.
move=> rising roughs; have also : sorted <=%O roughs.
  apply: homo_sorted rising => a b; case: (eqVneq (rough_of b) (rough_of a)) => [-> // | apart].
  by rewrite !leNgt rough_decides.
rewrite /= !bisect_counts // elementE eqr_nat => missed.
have absent : rough_of entry \notin roughs.
  apply: contra missed; rewrite -count_lt_le_mem => fewer.
  by rewrite (nth_count_eq _ (x := rough_of entry)) ?leqnn // ltn_eqF ?eqxx //
    (leq_trans fewer) ?count_size.
rewrite count_map; congr _%:R; apply: eq_in_count => other /(map_f rough_of) listed /=.
by rewrite rough_decides //; apply: contraNneq absent => <-.
Qed.

Definition in_blocks limit blocks :=
  \sum_(block <- blocks) before_key limit (Block.entries block) * Block.factor block.

Lemma _entryE key weight : _entry key weight = (key, weight).
Proof. by case: key => [[[]]]. Qed.

Lemma before_keyE limit entries : are_weights entries ->
  \sum_(entry <- entries | (entry < (limit, 0%R))%O) entry.2 = before_key limit entries.
Proof.
move=> /allP weights; rewrite big_seq_cond [RHS]big_seq_cond; apply: eq_bigl => -[key weight].
by apply: andb_id2l => /weights /le_gtF /= ge0; rewrite lt_pair ge0 andbF orbF.
Qed.

Lemma multipliedE entries factor :
  _multiplied entries factor = [seq (entry.1, entry.2 * factor) | entry <- entries].
Proof.
rewrite /_multiplied; case: eqP => [-> | _]; last by apply: collect_map => -[[[[]]]].
by rewrite map_id_in // => -[key weight] _; rewrite mulr1.
Qed.

Lemma before_multiplied limit entries factor :
  before_key limit (_multiplied entries factor) = before_key limit entries * factor.
Proof. by rewrite multipliedE /before_key big_map mulr_suml. Qed.

Lemma multiplied_weights entries factor :
  are_weights entries -> 0 <= factor -> are_weights (_multiplied entries factor).
Proof.
by move=> + ge0; rewrite multipliedE /are_weights all_map; apply: sub_all => entry /mulr_ge0; apply.
Qed.

Lemma merged_blocks entries blocks : are_weights entries -> all is_block blocks ->
  all is_block (_merged entries blocks) /\
  forall limit, in_blocks limit (_merged entries blocks) =
    before_key limit entries + in_blocks limit blocks.
Proof.
rewrite /_merged; set body := (X in for_each _ _ X); set after := (X in for_each _ _ _ X).
suff general kept : all is_block kept -> are_weights entries -> all is_block blocks ->
    let merged := for_each blocks (entries, kept) body after in all is_block merged /\
    forall limit, in_blocks limit merged =
      before_key limit entries + in_blocks limit (blocks ++ kept).
  by move: (general [::] isT); rewrite cats0.
elim: blocks entries kept => [|block rest IH] entries kept kept_ok weights /=.
  have same : perm_eq (sorted_on id entries) entries by rewrite perm_sort.
  move=> _; split=> [|limit]; last first.
    by rewrite /in_blocks big_cons /= mulr1 /before_key (perm_big _ same).
  rewrite (collect_map (f := rough_of)) //.
  rewrite kept_ok (collect_map (f := snd)) // !eqxx /are_weights (perm_all _ same) -/(are_weights _).
  by have := sorted_on_is_sorted id entries; rewrite map_id weights => ->.
case/andP=> block_ok rest_ok; case: ifP => _.
  have [||ok sums] := IH (_multiplied (Block.entries block) (Block.factor block) ++ entries) kept
    kept_ok; rewrite // /are_weights.
    by case: block block_ok => ? ? ? ? /and4P[_ ? _ ?]; rewrite all_cat; apply/andP;
      split; first exact: multiplied_weights.
  split=> // limit; rewrite sums /in_blocks big_cons {1}/before_key big_cat -!/(before_key _ _).
  by rewrite before_multiplied /= addrCA addrA.
have [|||ok sums] := IH entries (kept ++ [:: block]); rewrite ?all_cat ?kept_ok /= ?block_ok //.
by split=> // limit; rewrite sums; congr (_ + _); apply: perm_big; rewrite catA cats1 perm_rcons.
Qed.

(** * Tallies *)

Definition stands_for (tally : Tally) entries :=
  let: (recent, blocks, scale) := tally in
  [/\ 0 < scale, are_weights recent, all is_block blocks & forall limit,
    before_key limit recent + in_blocks limit blocks = before_key limit entries * scale].

Lemma empty_stands_for_nothing : stands_for empty_tally [::].
Proof. by split=> // limit; rewrite /before_key /in_blocks !big_nil addr0 mul0r. Qed.

Lemma foldl_sum A (term : A -> rational) start items :
  foldl (fun total item => total + term item) start items = start + \sum_(item <- items) term item.
Proof.
by elim: items start => [|a rest IH] start /=; rewrite ?big_nil ?addr0 // big_cons IH addrA.
Qed.

Lemma weight_beforeE tally entries limit :
  stands_for tally entries -> weight_before tally limit = before_key limit entries.
Proof.
case: tally => [[recent blocks] scale] [scale_gt0 weights /allP blocks_ok sums].
pose counted (entry : Entry) := if (entry < (limit, 0%R))%O then entry.2 else 0.
rewrite /weight_before _entryE (for_each_fold (step := fun total entry => total + counted entry));
  last by move=> entry total continue; rewrite /counted /tuple_lt; case: ifP; rewrite ?addr0.
rewrite (for_each_fold _ _ _ (fun _ _ _ => erefl)) quotientE !foldl_sum add0r -big_mkcond.
apply: (canLR (mulfK (lt0r_neq0 scale_gt0))); rewrite -sums before_keyE //; congr (_ + _).
apply: eq_big_seq => -[? ? ? ?] /blocks_ok /and4P[rising ? /andP[/eqP-> /eqP->] _] /=.
rewrite -[limit.1.1.1]/(rough_of (limit, 0)).
by case: ifPn => [_ | /(roughs_find_the_place rising)->]; rewrite sum_up_to_bisect // before_keyE.
Qed.

Lemma rescaled_stands_for recent blocks scale factor entries : 0 < factor ->
  stands_for (recent, blocks, scale) entries ->
  stands_for (_multiplied recent factor,
    [seq Block.make (Block.entries old) (Block.roughs old) (Block.sums old)
           (Block.factor old * factor) | old <- blocks],
    scale * factor) entries.
Proof.
move=> /[dup] /ltW ge0 gt0 [scale_gt0 weights blocks_ok sums].
split=> [|||limit]; rewrite ?mulr_gt0 ?multiplied_weights //.
  rewrite all_map; apply: sub_all blocks_ok => -[? ? ? ?] /= /and4P[-> -> -> ?].
  exact: mulr_ge0.
rewrite mulrA -sums before_multiplied mulrDl /in_blocks big_map [in RHS]mulr_suml.
by congr (_ + _); apply: eq_bigr => block _; rewrite mulrA.
Qed.

Lemma before_key_rcons limit entries entry : before_key limit (rcons entries entry) =
  before_key limit entries + if (entry.1 < limit)%O then entry.2 else 0.
Proof. by rewrite -cats1 /before_key big_cat big_cons big_nil; case: ifP; rewrite /= ?addr0. Qed.

Lemma with_entry_stands_for tally entries key weight : 0 <= weight ->
  stands_for tally entries ->
    stands_for (with_entry tally key weight) (rcons entries (key, weight)).
Proof.
case: tally => [[recent blocks] scale] weight_ge0 old; rewrite /with_entry _entryE quotientE.
rewrite [numerator weight]numeratorE mulrAC mulfK ?denominator_neq0 // numeratorE -mulrA.
have := denominator_gt0 (weight * scale); move: (denominator _) => factor factor_gt0.
(* If the source no longer has this test, [set] alone would search without end. *)
match goal with |- context [factor != 1] => set rescaled := if _ != _ then _ else _ end.
have : stands_for rescaled entries /\ rescaled.2 = scale * factor.
  rewrite /rescaled; case: eqP => [-> | _] /=; first by rewrite mulr1.
  by rewrite (collect_map _ (fun=> erefl)); split=> //; apply: rescaled_stands_for.
case: rescaled => [[{old}recent' blocks'] scale'] [[scale_gt0 weights blocks_ok sums] /= <-].
rewrite cats1; set newer := rcons recent' _.
have {}weights : are_weights newer by rewrite /are_weights all_rcons mulr_ge0 // ltW.
have {}sums limit : before_key limit newer + in_blocks limit blocks' =
    before_key limit (rcons entries (key, weight)) * scale'.
  by rewrite !before_key_rcons mulrDl -sums addrAC /=; case: ifP; rewrite ?mul0r.
match goal with |- stands_for (if ?has_room then _ else _) _ => case: has_room end;
  first exact: And4 scale_gt0 weights blocks_ok sums.
have [+ +] := merged_blocks weights blocks_ok; move: (_merged _ _) => merged merged_ok same.
by split=> // limit; rewrite same sums {1}/before_key big_nil add0r.
Qed.

(** * Timetables *)

Implicit Type amounts : seq (text * rational * rational).

Definition notes table amounts := forall resource,
  stands_for (lookup_or table resource empty_tally)
    [seq (highest_first note.1.2 0 [::], note.2) | note <- amounts & note.1.1 == resource].

Lemma empty_notes_nothing : notes empty_timetable [::].
Proof. by move=> resource; apply: empty_stands_for_nothing. Qed.

Lemma with_amount_notes table amounts resource instant amount : 0 <= amount ->
  notes table amounts ->
  notes (with_amount table resource instant amount) (rcons amounts (resource, instant, amount)).
Proof.
move=> ge0 old other; rewrite lookup_or_updated filter_rcons /=; case: eqP => [<- | _] //.
by rewrite map_rcons; apply: with_entry_stands_for.
Qed.

Lemma amount_afterE table amounts resource instant inclusive : notes table amounts ->
  amount_after table resource instant inclusive =
  \sum_(note <- amounts | (note.1.1 == resource) &&
          if inclusive then instant <= note.1.2 else instant < note.1.2) note.2.
Proof.
move=> noted; rewrite /amount_after (weight_beforeE _ (noted resource)).
rewrite /before_key big_map big_filter_cond; apply: eq_bigl => note; rewrite highest_first_lt.
by rewrite ltxx; case: inclusive;
  rewrite ?ltr01 ?ltxx ?andbF ?orbF // andbT le_eqVlt orbC [instant == _]eq_sym.
Qed.
