(** What cannot be earned, with items of one duration. The paper quotes the bound for one slot from
    Fiat et al.; the others go beyond it. *)
From Tempsec Require Import Model CurveModel ErlangBounds CeilingModel CeilingBounds.
From Tempsec Require ErlangCeiling CountedCeiling OnlineAlgorithms OnlineCeiling EarlyRush.
Local Open Scope ring_scope.

Section Ceilings.
Variables (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Notation setting := (slots gamma B).

(** * No schedule beats Erlang's share of OPT*

    This holds even for OPT, and so for Algorithm 1. The worst items are B⌈1/γ⌉ of the value 1, for
    which OPT* is their number. *)

Theorem algorithm_1_schedules_online : schedules_online setting (scale_identical^~ setting).
Proof. exact: OnlineAlgorithms.algorithm_1_schedules_online. Qed.

Theorem no_online_algorithm_beats_OPT n (item : 'I_n -> Contract) algorithm N :
  valid item (identical_item gamma) -> schedules_online setting algorithm ->
  expected_value item algorithm N <= expected_optimum item setting N.
Proof. by move=> *; apply: OnlineAlgorithms.online_is_at_most_the_optimum. Qed.

(** For any s ≥ √(γ/B). *)
Theorem optimum_loses_erlangs_share n (item : 'I_n -> Contract) s N :
  are_alike item gamma -> n%:R = B%:R * ceil (1 / gamma) ->
  0 <= s -> gamma <= B%:R * s ^+ 2 -> (n < N)%N ->
  expected_optimum item setting N <=
  (1 - (erlang B - gamma - 9 / 4 * s) / (gamma * ceil (1 / gamma)) + (n%:R + n%:R ^+ 2) / N%:R)
  * n%:R.
Proof. by move=> alike nE; apply: ErlangCeiling.optimum_loses_erlangs_share. Qed.

Theorem no_schedule_beats_the_computed_ceiling n (item : 'I_n -> Contract) ratio :
  are_alike item gamma -> n%:R = B%:R * ceil (1 / gamma) ->
  competitive item ratio (identical_relaxation gamma B) (expected_optimum item setting) ->
  ratio <= erlang_ceiling gamma B.
Proof. by move=> alike nE; apply: ErlangCeiling.no_schedule_beats_the_ceiling. Qed.

(** The sharper ceiling while OPT* takes few items. *)
Theorem no_schedule_beats_the_counted_ceiling n (item : 'I_n -> Contract) ratio :
  are_alike item gamma -> n%:R = B%:R * ceil (1 / gamma) ->
  competitive item ratio (identical_relaxation gamma B) (expected_optimum item setting) ->
  ratio <= counted_ceiling gamma B.
Proof. by move=> alike nE; apply: CountedCeiling.no_schedule_beats_the_counted_ceiling. Qed.

(** * No online algorithm beats [online_ceiling] of E[OPT]

    Each falls short on the same items, or on all of them but the first. It may know the items and
    the grid, though not which of the two cases it is in, and may draw a random [seed]. *)

Theorem no_online_algorithm_beats_the_ceiling ratio : online_ceiling gamma B < ratio ->
  exists n (item : 'I_n.+1 -> Contract) N0, valid item (identical_item gamma) /\
  forall N (Seed : finType) (algorithm : Seed -> seq Contract -> seq State),
  (N0 <= N)%N -> (0 < #|Seed|)%N -> (forall seed, schedules_online setting (algorithm seed)) ->
  let falls_short m (some : 'I_m -> Contract) :=
    expectation (fun seed => expected_value some (algorithm seed) N)
    < ratio * expected_optimum some setting N in
  falls_short n.+1 item \/ falls_short n (item \o lift ord0).
Proof. exact: OnlineCeiling.no_online_algorithm_beats_the_ceiling. Qed.

(** * The quantile rule earns no fixed share of E[OPT] *)

Theorem quantile_rule_can_earn_little_of_OPT ratio : gamma <= 1 / 2 -> 2 * gamma < ratio ->
  let curve := early_rush gamma in let told := slots_under (cdf curve) gamma B in
  is_curve curve /\ exists n (item : 'I_n -> Contract), valid item (identical_item gamma) /\
  ~ competitive_against (expected_optimum_under item (quantile curve) told) ratio
      (expected_value_under item (quantile curve) (scale_identical^~ told)).
Proof.
move=> short above; split; first exact: EarlyRush.early_rush_is_curve.
exact: EarlyRush.rush_defeats_the_quantile_rule.
Qed.
End Ceilings.

(** * The limits *)

(** The converse of [algorithm_1_tends_to_erlangs_limit]. *)
Theorem erlangs_limit_is_exact (B : nat) (loss : rational) : (0 < B)%N -> 0 < loss ->
  exists2 gamma0, 0 < gamma0 & forall gamma, 0 < gamma <= gamma0 ->
  exists n (item : 'I_n -> Contract), valid item (identical_item gamma) /\ forall ratio,
  competitive item ratio (identical_relaxation gamma B) (expected_optimum item (slots gamma B)) ->
  ratio <= 1 - erlang B + loss.
Proof. exact: ErlangCeiling.erlangs_limit_is_exact. Qed.

Theorem one_slot_allows_half_of_OPT gamma algorithm ratio :
  0 < gamma -> ceil (1 / gamma) = 1 / gamma -> schedules_online (slots gamma 1) algorithm ->
  (forall n (item : 'I_n -> Contract), valid item (identical_item gamma) ->
    competitive_against (expected_optimum item (slots gamma 1)) ratio
      (expected_value item algorithm)) ->
  ratio <= (1 + gamma) / 2.
Proof. exact: OnlineCeiling.one_slot_allows_half_of_OPT. Qed.
