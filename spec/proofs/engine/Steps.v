(** After each arrival the engine's history stands for the items seen and the reference's schedule,
    so its next step is the reference's too. *)
From Tempsec Require Import EngineModel Constructs Feasibility Ranking Runs Tentative.
From Tempsec Require Import Tally Loads.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Slots.
Variables (setting : Setting) (run : seq Contract -> seq State) (better : rel Contract).
Variables (best : seq Contract -> Contract -> seq Contract).
Variables merit weight cutoff : Contract -> rational.
Notation History := (Tally * Timetable)%type.
Variable decide : History -> Contract -> History * (bool * bool * rational * rational).
Let key c := highest_first (merit c) (Contract.tiebreak c) (Contract.id c).
Let ahead earlier item := \sum_(other <- earlier | better other item) weight other.

Hypothesis setting_valid : valid_setting setting.
Hypothesis decideE : forall history item,
  decide history item = _decide history item setting (merit item) (weight item) (cutoff item).
Hypothesis steps : proceeds setting run best (fun earlier c => if_among (best earlier c) c).
Hypothesis tentativeE : forall earlier item, rankable (rcons earlier item) ->
  (item \in best earlier item) = (ahead earlier item < cutoff item).
Hypothesis betterE : {in has_duration &, forall a b, (key a < key b)%O = better a b}.
Hypothesis weights : forall c, has_duration c -> 0 <= weight c.

Lemma schedule_was_seen arrivals : {subset schedule_of (run arrivals) <= arrivals}.
Proof.
elim/last_ind: arrivals => [|earlier item IH] c; first by rewrite steps.1.
rewrite steps.2 schedule_of_rcons /= add_if_among /add_if_feasible mem_rcons inE.
by do 2?case: ifP => _; rewrite ?mem_cat ?inE; do ?case/orP; do ?move/IH; move=> ->; rewrite ?orbT.
Qed.

Let is_history history earlier :=
  stands_for history.1 [seq (key c, weight c) | c <- earlier] /\
  history.2 = held_by (schedule_of (run earlier)).

Lemma step_follows history earlier item : let seen := rcons earlier item in
  rankable seen -> valid_arrivals setting seen -> is_history history earlier ->
  is_history (decide history item).1 seen /\
  (decide history item).2 =
    (item \in tentative_of (run seen), item \in schedule_of (run seen), ahead earlier item,
     cutoff item).
Proof.
case: history => tally _ /= ranked /[dup] /andP[+ _] /valid_arrivals_rcons[_ /allP in_order]
  [/= seen ->].
rewrite all_rcons => /andP[item_valid /allP earlier_valid].
have /andP[] := ranked; rewrite map_rcons rcons_uniq all_rcons =>
  /andP[fresh _] /andP[lasts /allP all_last].
have is_new : item \in schedule_of (run earlier) = false.
  by apply: contraNF fresh => /schedule_was_seen; apply: map_f.
have aheadE : weight_before tally (key item) = ahead earlier item.
  rewrite (weight_beforeE _ seen) /before_key big_map big_seq_cond [RHS]big_seq_cond.
  by apply: eq_bigl => c; apply: andb_id2l => /all_last c_lasts; apply: betterE.
rewrite decideE /_decide -/(key item) aheadE -tentativeE // fits_is_feasible //; first last.
- exact: schedule_is_feasible steps _.
- by apply/allP => c /schedule_was_seen /in_order.
- by rewrite all_rcons item_valid; apply/allP => c /schedule_was_seen /earlier_valid.
have := with_entry_stands_for (key item) (weights lasts) seen; move: (with_entry _ _ _) => next ok.
rewrite /is_history map_rcons steps.2 tentative_of_rcons schedule_of_rcons /=.
rewrite add_if_among /add_if_feasible cats1.
case: (item \in best _ _); last by rewrite is_new.
by case: is_feasible; rewrite /= ?is_new // mem_rcons mem_head /held_by foldl_rcons.
Qed.

Lemma engine_follows earlier item : let seen := rcons earlier item in
  rankable seen -> valid_arrivals setting seen ->
  outcome_after decide earlier item =
    (item \in tentative_of (run seen), item \in schedule_of (run seen), ahead earlier item,
     cutoff item).
Proof.
have shorter first c : rankable (rcons first c) -> rankable first.
  by rewrite /rankable map_rcons rcons_uniq all_rcons => /and3P[/andP[_ ->] _ ->].
move=> /= ranked valid; apply: (step_follows ranked valid _).2.
move: (shorter _ _ ranked) (valid_arrivals_rcons valid).1 => {ranked valid}.
elim/last_ind: earlier => [_ _ | first c IH ranked valid].
  by split; [exact: empty_stands_for_nothing | rewrite steps.1].
rewrite foldl_rcons; apply: (step_follows ranked valid _).1.
exact: IH (shorter _ _ ranked) (valid_arrivals_rcons valid).1.
Qed.
End Slots.

Lemma ratioE (a b scale : rational) : scale != 0 -> a * scale / (b * scale) = a / b.
Proof. by move=> nonzero; rewrite -mulf_div mulfV // mulr1. Qed.

Lemma engine_decides_as_algorithm_1 setting earlier item : let seen := rcons earlier item in
  valid_setting setting -> valid_arrivals setting seen -> rankable seen ->
  let run := scale_identical seen setting in
  outcome_after (fun history c => decide_identical history c setting) earlier item =
    (item \in tentative_of run, item \in schedule_of run,
     (count (is_more_valuable^~ item) earlier)%:R,
     floor (pace setting item / Setting.gamma setting)).
Proof.
move=> /= ? ? ?; rewrite -sum1_count natr_sum.
apply: (@engine_follows setting _ _ _ Contract.value (fun=> 1)
  (fun c => floor (pace setting c / Setting.gamma setting)) _ _ _
  (scale_identical_proceeds _) (@newest_is_most_valuable _)) => // [history c | a b _ _].
  rewrite /decide_identical /pace !numeratorE; congr (_decide _ _ _ _ _ (floor _)).
  move: (Setting.elapsed _ _) (lookup _ _) (Setting.gamma _) => now capacity gamma.
  rewrite -[RHS](ratioE _ _ (mulf_neq0 (denominator_neq0 now) (denominator_neq0 gamma))).
  by congr (_ / _); ring.
by rewrite highest_first_lt.
Qed.

Lemma engine_decides_as_algorithm_3 setting alpha earlier item : let seen := rcons earlier item in
  valid_setting setting -> valid_arrivals setting seen -> rankable seen ->
  let run := scale_lengths seen setting alpha in
  outcome_after (fun history c => decide_lengths history c setting alpha) earlier item =
    (item \in tentative_of run, item \in schedule_of run,
     total_duration (filter (is_denser^~ item) earlier), alpha * pace setting item).
Proof.
move=> /= ? ? ?; rewrite /total_duration big_filter.
apply: (@engine_follows setting _ _ _ density Contract.duration
  (fun c => alpha * pace setting c) _ _ _
  (scale_lengths_proceeds _ _) (@newest_is_densest _ _)) => // [history c | a b ? ? | c /ltW //].
  rewrite /decide_lengths /pace /density !quotientE !numeratorE.
  move: (Setting.elapsed _ _) (lookup _ _) (Contract.value c) (Contract.duration c).
  move=> now capacity value duration.
  rewrite -[value / duration](ratioE _ _
    (mulf_neq0 (denominator_neq0 value) (denominator_neq0 duration))).
  rewrite -[alpha * (now * _)](mulfK (mulf_neq0 (denominator_neq0 alpha) (denominator_neq0 now))).
  by apply: f_equal3 => //; congr (_ / _); ring.
by rewrite highest_first_lt is_denserE.
Qed.

(** * Algorithm 2 *)

Lemma at_most_one_is_rounded item solution : (size (round_randomly item solution) <= 1)%N.
Proof.
by rewrite /round_randomly; elim: Request.contracts (0 : rational) => //= c rest IH total;
  case: ifP.
Qed.

Lemma packed_was_seen setting epsilon solve arrivals c :
  c \in schedule_of (scale_packing arrivals setting epsilon solve) ->
  exists2 item, item \in arrivals & c \in Request.contracts item.
Proof.
elim/last_ind: arrivals => // earlier item IH.
rewrite (scale_packing_proceeds setting epsilon solve).2 schedule_of_rcons /= /add_if_feasible.
have old : c \in schedule_of (scale_packing earlier setting epsilon solve) ->
    exists2 other, other \in rcons earlier item & c \in Request.contracts other.
  by case/IH=> other listed; exists other; rewrite // mem_rcons inE listed orbT.
case: ifP => // _; rewrite mem_cat => /orP[// | /round_randomly_subset].
by exists item; rewrite // mem_rcons mem_head.
Qed.

Lemma engine_decides_as_algorithm_2 setting epsilon solve earlier item :
  let seen := rcons earlier item in valid_setting setting -> valid_requests setting seen ->
  let before := schedule_of (scale_packing earlier setting epsilon solve) in
  let run := scale_packing seen setting epsilon solve in
  let sizes := scaled_limits setting (Setting.elapsed setting (Request.arrival item)) epsilon in
  decide_packing (held_by before) item setting (solve seen sizes) =
    (held_by (schedule_of run), tentative_of run, schedule_of run != before).
Proof.
move=> /= setting_valid /andP[];
  rewrite le_sorted_pairwise map_rcons pairwise_rcons all_rcons all_map.
move=> /andP[/allP item_valid /allP earlier_valid] /andP[/allP in_order _].
have steps := scale_packing_proceeds setting epsilon solve.
rewrite steps.2 schedule_of_rcons tentative_of_rcons /decide_packing /rounded /add_if_feasible /=.
move: (solve _ _) => solution; have := @round_randomly_subset item solution.
have := at_most_one_is_rounded item solution; case: round_randomly => [|c [|]] // _.
  by rewrite cats0 if_same eqxx.
move=> /(_ c (mem_head _ _)) /item_valid /andP[c_valid /eqP c_time] /=.
rewrite cats1 fits_is_feasible ?(schedule_is_feasible steps) //.
- case: ifP => _; last by rewrite eqxx.
  rewrite /held_by foldl_rcons; congr (_, _); apply/esym/eqP => /(congr1 size).
  by rewrite size_rcons; lia.
- rewrite all_rcons c_valid; apply/allP => other /packed_was_seen[owner /earlier_valid /allP owns].
  by case/owns/andP.
apply/allP => other /packed_was_seen[owner /[dup] /in_order sooner /earlier_valid /allP owns].
by case/owns/andP=> _ /eqP->; rewrite c_time.
Qed.
