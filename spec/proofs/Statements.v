(** Every theorem about the shipped code. Each holds for all rational inputs and any number of
    items. Reference.v is the translated Python. The imported files define the other words, and
    have no proofs. *)
From Tempsec Require Import Model.
From Tempsec Require Feasibility Ranking Greedy Runs Tentative Benchmarks.
Local Open Scope ring_scope.

(** * Feasibility

    A [setting] may have budgets, half-open intervals and any distribution of arrivals, and a
    request may have options. [solve] is any function at all. *)

Theorem predicate_means_feasible_at_every_instant setting schedule :
  no_negative_limit setting -> all no_negative_demand schedule ->
  is_feasible schedule setting <-> feasible setting schedule.
Proof. exact: Feasibility.is_feasible_iff_feasible. Qed.

Theorem algorithm_1_is_feasible setting arrivals :
  no_negative_limit setting -> all no_negative_demand arrivals ->
  feasible setting (schedule_of (scale_identical arrivals setting)).
Proof. exact: Runs.scale_identical_is_feasible. Qed.

Theorem algorithm_2_is_feasible setting epsilon solve arrivals :
  no_negative_limit setting ->
  all (fun item => all no_negative_demand (Request.contracts item)) arrivals ->
  feasible setting (schedule_of (scale_packing arrivals setting epsilon solve)).
Proof. exact: Runs.scale_packing_is_feasible. Qed.

Theorem algorithm_3_is_feasible setting alpha arrivals :
  no_negative_limit setting -> all no_negative_demand arrivals ->
  feasible setting (schedule_of (scale_lengths arrivals setting alpha)).
Proof. exact: Runs.scale_lengths_is_feasible. Qed.

Theorem feasible_schedules_are_small gamma (B : nat) half_open elapsed schedule :
  0 < gamma -> all is_on_time schedule ->
  feasible (Setting.make gamma [:: (SLOTS, B%:R)] [::] half_open elapsed) schedule ->
  all (identical_item gamma) schedule ->
  (size schedule)%:R <= B%:R * if half_open then floor (1 / gamma) + 1 else ceil (1 / gamma).
Proof. exact: Benchmarks.feasible_schedules_are_small. Qed.

Theorem feasible_schedules_are_short gamma (B : nat) half_open elapsed schedule :
  0 < gamma -> all is_on_time schedule ->
  feasible (Setting.make gamma [:: (SLOTS, B%:R)] [::] half_open elapsed) schedule ->
  all (lengths_item gamma) schedule -> total_duration schedule <= B%:R * (1 + gamma).
Proof. exact: Benchmarks.feasible_schedules_are_short. Qed.

(** * OPT is at most OPT*

    Each feasible choice of items, taken whole, solves the relaxation and is worth as much there. *)

Theorem optimum_is_at_most_the_relaxation n (item : 'I_n -> Contract) gamma (taken : {set 'I_n}) :
  0 < gamma -> (forall j, is_on_time (item j)) ->
  let schedule := [seq item j | j in taken] in let x := indicator taken in
  [/\ worth item x = total_value schedule,
    forall B, (forall j, identical_item gamma (item j)) ->
      feasible (slots gamma B) schedule -> identical_relaxation gamma B x,
    forall B, (forall j, lengths_item gamma (item j)) ->
      feasible (slots gamma B) schedule -> lengths_relaxation item gamma B x
    & forall capacities, (forall j, packing_item gamma (item j)) ->
      feasible (plain gamma capacities) schedule -> packing_relaxation item gamma capacities x].
Proof. exact: Benchmarks.schedules_are_relaxed. Qed.

(** * The rankings and GreedyRoundUp *)

Theorem rankings_are_strict_total_orders : is_ranking is_more_valuable /\ is_ranking is_denser.
Proof. exact: (conj Ranking.is_more_valuable_is_ranking Ranking.is_denser_is_ranking). Qed.

Theorem rankings_prefer_more_value a b :
  (is_more_valuable a b -> Contract.value b <= Contract.value a) /\
  (has_duration a -> has_duration b -> is_denser a b ->
   Contract.value b / Contract.duration b <= Contract.value a / Contract.duration a).
Proof.
exact: (conj (@Ranking.is_more_valuable_by_value a b) (@Ranking.is_denser_by_density a b)).
Qed.

Theorem best_first_sorts better items : is_ranking better -> rankable items ->
  perm_eq (best_first items better) items && pairwise better (best_first items better).
Proof. by move=> *; rewrite Ranking.perm_best_first Ranking.best_first_is_sorted. Qed.

Theorem greedy_is_the_minimal_prefix items budget :
  let taken := greedy_round_up items budget in
  exists rest, [/\ best_first items is_denser = taken ++ rest,
    rest = [::] \/ budget <= total_duration taken
    & forall k, (k < size taken)%N -> total_duration (take k taken) < budget].
Proof. exact: Greedy.greedy_is_the_minimal_prefix. Qed.

Theorem greedy_overshoots_by_less_than_gamma gamma items budget :
  0 < gamma -> 0 <= budget -> all (fun c => Contract.duration c <= gamma) items ->
  total_duration (greedy_round_up items budget) < budget + gamma.
Proof. exact: Greedy.greedy_overshoots_by_less_than_gamma. Qed.

Theorem greedy_beats_the_fractional_knapsack (x : Contract -> rational) items budget :
  (forall c, 0 <= x c <= 1) -> rankable items -> all (fun c => 0 <= Contract.value c) items ->
  \sum_(c <- items) x c * Contract.duration c <= budget ->
  \sum_(c <- items) x c * Contract.value c <= total_value (greedy_round_up items budget).
Proof. by move/Greedy.greedy_beats_the_fractional_knapsack; apply. Qed.

Theorem larger_budget_keeps_every_item items smaller larger : rankable items -> smaller <= larger ->
  {subset greedy_round_up items smaller <= greedy_round_up items larger}.
Proof. exact: Greedy.larger_budget_keeps_every_item. Qed.

Theorem smaller_set_keeps_every_item items (kept : pred Contract) budget : rankable items ->
  {subset filter kept (greedy_round_up items budget) <= greedy_round_up (filter kept items) budget}.
Proof. exact: Greedy.smaller_set_keeps_every_item. Qed.

(** * What a decision depends on *)

Theorem coin_picks_by_the_running_sum item solution first c rest :
  let x := lookup solution in let below := \sum_(other <- first) x other in
  Request.contracts item = first ++ c :: rest -> all (fun other => 0 <= x other) first ->
  below <= Request.coin item < below + x c -> round_randomly item solution = [:: c].
Proof. exact: Runs.coin_picks_by_the_running_sum. Qed.

Theorem decisions_ignore_later_arrivals setting alpha epsilon solve :
  [/\ is_online (scale_identical^~ setting),
    is_online (fun arrivals => scale_packing arrivals setting epsilon solve)
    & is_online (fun arrivals => scale_lengths arrivals setting alpha)].
Proof. exact: Runs.algorithms_are_online. Qed.

(** Two runs have seen the same items, at whatever times, and their last arrivals coincide. *)
Theorem tentative_set_ignores_order setting alpha earlier item earlier' item' :
  let seen := rcons earlier item in let seen' := rcons earlier' item' in
  rankable seen -> perm_eq (map timeless seen) (map timeless seen') ->
  Contract.arrival item = Contract.arrival item' ->
  map timeless (tentative_of (scale_identical seen setting)) =
  map timeless (tentative_of (scale_identical seen' setting)) /\
  map timeless (tentative_of (scale_lengths seen setting alpha)) =
  map timeless (tentative_of (scale_lengths seen' setting alpha)).
Proof. exact: Tentative.tentative_set_ignores_order. Qed.
