(** What holds of every online algorithm: its schedule grows by some of the later arrivals, and is
    one of the choices that OPT has. *)
From Tempsec Require Import Model Expectation Runs Order Optimum IdenticalItems CeilingModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma algorithm_1_schedules_online setting : schedules_online setting (scale_identical^~ setting).
Proof.
have steps := scale_identical_proceeds setting; split=> // earlier item.
split; first exact: (schedule_is_feasible steps).
rewrite steps.2 schedule_of_rcons /= add_if_among /add_if_feasible cats1.
by do 2?case: ifP; auto.
Qed.

Section AnyAlgorithm.
Variables (gamma : rational) (B : nat) (algorithm : seq Contract -> seq State).
Hypothesis online : schedules_online (slots gamma B) algorithm.
Notation schedule arrivals := (schedule_of (algorithm arrivals)).

Lemma schedule_grows earlier later :
  exists2 added, subseq added later & schedule (earlier ++ later) = schedule earlier ++ added.
Proof.
elim/last_ind: later => [|later item [added within IH]]; first by exists [::]; rewrite ?cats0.
rewrite -rcons_cat; have [_ [->|->]] := online.2 (earlier ++ later) item.
  by exists added; rewrite ?(subseq_trans within) ?subseq_rcons.
by exists (rcons added item); rewrite ?IH ?rcons_cat // -!cats1 cat_subseq.
Qed.

Lemma schedule_is_among arrivals : subseq (schedule arrivals) arrivals.
Proof. by have [added ? ->] := schedule_grows [::] arrivals; rewrite online.1. Qed.

Lemma stays_feasible arrivals : is_feasible (schedule arrivals) (slots gamma B).
Proof.
by case/lastP: arrivals => [|earlier item]; [rewrite online.1 | case: (online.2 earlier item)].
Qed.

Lemma few_are_running arrivals instant : all (identical_item gamma) arrivals ->
  (count (is_running gamma instant) (schedule arrivals) <= B)%N.
Proof.
move=> /allP items; move: instant; apply/(is_feasible_in_slots id)/stays_feasible.
by apply/allP => c /(mem_subseq (schedule_is_among _))/items.
Qed.

Lemma online_is_at_most_the_optimum n (item : 'I_n -> Contract) N :
  valid item (identical_item gamma) ->
  expected_value item algorithm N <= expected_optimum item (slots gamma B) N.
Proof.
move=> items_valid; apply: ler_expectation => ticks; set arrivals := map _ (order ticks).
have := @few_are_running arrivals.
case/subseqP: (schedule_is_among arrivals) => kept _ ->; rewrite -map_mask => few.
have : perm_eq (mask kept (order ticks)) (enum [set j in mask kept (order ticks)]).
  by apply: uniq_perm => [||j]; rewrite ?mask_uniq ?order_uniq ?enum_uniq // mem_enum inE.
move/(perm_map (arrived item ticks)) => same; rewrite /total_value (perm_big _ same).
apply: le_optimum.
apply: (is_feasible_in_slots id B (arrivals_are_identical id ticks _ items_valid)).2 => instant.
by rewrite -(seq.permP same) few ?arrivals_are_identical.
Qed.
End AnyAlgorithm.
