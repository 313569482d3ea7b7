(** OPT lies in the supported range. The loop for the lower end builds a feasible choice, as the
    engine admits only what fits. The upper end holds for every choice, by weak duality. *)
From Tempsec Require Import CheckerModel EngineModel Constructs Feasibility Loads Prices.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma choices_are_offered offers choice : choice \in choices offers ->
  subseq choice (flatten offers).
Proof.
elim: offers choice => [|offer rest IH] choice /=; first by rewrite inE.
rewrite mem_cat => /orP[/IH/subseq_trans-> // | /allpairsP[[c others] /= [inside /IH ? ->]]].
  exact: suffix_subseq.
by rewrite -cat1s cat_subseq // sub1seq.
Qed.

Lemma choices_take_one_each offers choice : uniq (flatten offers) -> choice \in choices offers ->
  {in offers, forall offer, count (mem offer) choice <= 1}%N.
Proof.
elim: offers choice => //= first rest IH choice; rewrite cat_uniq => /and3P[_ /hasPn apart /IH {}IH].
have none others : others \in choices rest -> count (mem first) others = 0%N.
  move/choices_are_offered/mem_subseq => later; apply/eqP; rewrite eqn0Ngt -has_count.
  by apply/hasPn => c /later /apart.
rewrite mem_cat => /orP[listed | /allpairsP[[c others] /= [inside listed ->]]] offer.
  by case/predU1P=> [-> | /IH->]; rewrite ?none.
case/predU1P=> [-> | later] /=; first by rewrite none // inside.
suff /negPf-> : c \notin offer by apply: IH.
by apply: contraL inside => ?; apply/apart/flattenP; exists offer.
Qed.

Lemma valid_arrivals_subseq setting some arrivals :
  subseq some arrivals -> valid_arrivals setting arrivals -> valid_arrivals setting some.
Proof.
move=> among /andP[/allP valid rising]; apply/andP; split.
  by apply/allP => c /(mem_subseq among) /valid.
exact: (subseq_sorted le_trans (map_subseq _ among)).
Qed.

Lemma first_that_fitsP offer scheduled held setting :
  let found := _first_that_fits offer scheduled held setting in
  found = [::] \/ exists2 c, found = [:: c] & (c \in offer) && fits held c setting.
Proof.
rewrite /_first_that_fits; elim: offer => /= [|c rest IH]; first by left.
case: andP => [[_ room] | _]; first by right; exists c; rewrite ?mem_head.
case: IH => [| [other -> /andP[inside room]]]; [by left | right].
by exists other; rewrite // inE inside orbT.
Qed.

Section Range.
Variable setting : Setting.
Hypothesis setting_valid : valid_setting setting.

Lemma what_fits_is_a_choice offers schedule : valid_arrivals setting (flatten offers) ->
  exists2 choice, choice \in choices offers &
    is_feasible choice setting /\ _value_that_fits offers setting schedule = total_value choice.
Proof.
rewrite /_value_that_fits; move: (dict _) => scheduled /=.
have -> : (empty_timetable, 0) = (held_by [::], total_value [::]) by rewrite /total_value big_nil.
set loop := (X in for_each offers _ X); set result := (X in for_each offers _ _ X).
suff general earlier : is_feasible earlier setting ->
    valid_arrivals setting (earlier ++ flatten offers) ->
    exists2 choice, choice \in choices offers & is_feasible (earlier ++ choice) setting /\
    for_each offers (held_by earlier, total_value earlier) loop result =
      total_value (earlier ++ choice).
  by move=> valid; apply: (general [::]).
elim: offers earlier => [|offer rest IH] earlier so_far /= valid.
  by exists [::]; rewrite ?cats0.
have [-> | [c -> /andP[inside room]]] /= :=
  first_that_fitsP offer scheduled (held_by earlier) setting.
  have [|choice listed ?] := IH _ so_far; last by exists choice; rewrite // mem_cat listed.
  by apply: valid_arrivals_subseq valid; rewrite cat_subseq ?suffix_subseq.
have {}valid : valid_arrivals setting (rcons earlier c ++ flatten rest).
  by apply: valid_arrivals_subseq valid; rewrite -cats1 -catA !cat_subseq ?sub1seq.
rewrite admission_is_feasibility // in room; last first.
  exact: valid_arrivals_subseq (prefix_subseq _ _) valid.
have [choice listed] := IH _ room valid; rewrite cat_rcons => -[fit valueE].
exists (c :: choice); first by rewrite mem_cat allpairs_f ?orbT.
by rewrite -valueE /held_by foldl_rcons /total_value -cats1 big_cat big_seq1.
Qed.

Lemma optimum_lies_in_the_supported_range offers schedule quotes step :
  valid_arrivals setting (flatten offers) -> uniq (flatten offers) ->
  let: (lower, upper) := supported_range offers setting schedule quotes step in
  lower <= optimum_of setting offers <= upper.
Proof.
move=> valid distinct /=; apply/andP; split.
  have [choice listed [fit ->]] := what_fits_is_a_choice schedule valid.
  rewrite /optimum_of; elim: (choices offers) listed => // other rest IH; rewrite big_cons.
  case/predU1P=> [<- | /IH below]; first by rewrite fit le_maxr lexx.
  by case: ifP; rewrite // le_maxr below orbT.
have /andP[/allP each_valid _] := valid.
have bounded choice : choice \in choices offers -> is_feasible choice setting ->
    total_value choice <= round_down (price_bound offers setting quotes) offers step.
  move=> listed fit; have offered := mem_subseq (choices_are_offered listed).
  apply/rounding_keeps_a_bound/prices_bound_every_schedule => //.
  - by apply/allP => c /each_valid /and5P[].
  - exact: choices_take_one_each.
  apply/is_feasible_iff_feasible => //; first by case/andP: setting_valid.
  by apply/allP => c /offered /each_valid /and5P[].
rewrite /optimum_of big_seq_cond; elim/big_ind: _ => [|x y|choice /andP[]]; last exact: bounded.
  have := bounded [::]; rewrite /total_value big_nil; apply=> //.
  by elim: (offers) => //= offer rest listed; rewrite mem_cat listed.
by rewrite le_maxl => ->.
Qed.
End Range.

Lemma budgets_drop_time gamma sizes schedule :
  let setting := Setting.make gamma [::] sizes false id in
  all (fun c => is_on_time c && no_negative_demand c) schedule ->
  feasible setting schedule <->
  forall resource size, (resource, size) \in sizes -> \sum_(c <- schedule) use resource c <= size.
Proof.
move=> setting /allP valid; split=> [fit resource size listed | fit instant resource size /fit].
  apply: le_trans (fit 1 _ _ listed); rewrite [leRHS]big_mkcond !big_seq.
  by apply: ler_sum => c /valid /andP[/andP[_ begun] _]; rewrite /is_held begun (map_f fst listed).
apply: le_trans; rewrite big_mkcond !big_seq; apply: ler_sum => c /valid /andP[_ /use_ge0].
by case: ifP.
Qed.
