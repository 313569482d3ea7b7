(** The theorems on the shipped code, but for the competitive ratios, which are in statements/.
    Each holds for all rational inputs and any number of items. Reference.v, Engine.v and Checkers.v
    are the translated Python. The other imported files define the words, and have no proofs. *)
From Tempsec Require Import Model EngineModel CheckerModel PackingModel.
From Tempsec Require Feasibility Ranking Greedy Runs Tentative Benchmarks Durations.
From Tempsec Require Loads Steps Programs ExactSolver Prices Range.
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

(** The same for packing items that differ in duration, with any budgets and options. *)
Theorem optimum_is_at_most_the_relaxation_with_durations setting offers (taken : pred Contract) :
  let gamma := Setting.gamma setting in let schedule := filter taken (flatten offers) in
  let sizes := [seq (entry.1, (1 + gamma) * entry.2 / gamma) | entry <- Setting.capacities setting]
               ++ Setting.budgets setting in
  let x c := if taken c then 1 else 0 in
  0 < gamma -> uniq (map fst (limits setting)) ->
  all (fun c => [&& is_on_time c, Contract.duration c <= gamma & no_negative_demand c]) schedule ->
  all (fun offer => count taken offer <= 1)%N offers -> feasible setting schedule ->
  solves_lp setting offers sizes x /\
  \sum_(c <- flatten offers) x c * Contract.value c = total_value schedule.
Proof. exact: Durations.schedules_solve_the_relaxation. Qed.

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

(** * The engine decides as the reference does

    Again a [setting] may have every extension. An outcome says whether the item is tentative,
    whether it is accepted, the weight of the better items seen, and the cut-off. *)

Theorem admission_is_feasibility setting schedule newest :
  valid_setting setting -> valid_arrivals setting (rcons schedule newest) ->
  is_feasible schedule setting ->
  fits (held_by schedule) newest setting = is_feasible (rcons schedule newest) setting.
Proof. exact: Loads.admission_is_feasibility. Qed.

Section Slots.
Variables (setting : Setting) (earlier : seq Contract) (item : Contract).
Let seen := rcons earlier item.
Let now := Setting.elapsed setting (Contract.arrival item).
Let capacity := lookup (Setting.capacities setting) SLOTS.

Theorem engine_decides_as_algorithm_1 :
  valid_setting setting -> valid_arrivals setting seen -> rankable seen ->
  let run := scale_identical seen setting in
  outcome_after (fun history c => decide_identical history c setting) earlier item =
    (item \in tentative_of run, item \in schedule_of run,
     (count (is_more_valuable^~ item) earlier)%:R, floor (now * capacity / Setting.gamma setting)).
Proof. exact: Steps.engine_decides_as_algorithm_1. Qed.

Theorem engine_decides_as_algorithm_3 alpha :
  valid_setting setting -> valid_arrivals setting seen -> rankable seen ->
  let run := scale_lengths seen setting alpha in
  outcome_after (fun history c => decide_lengths history c setting alpha) earlier item =
    (item \in tentative_of run, item \in schedule_of run,
     total_duration (filter (is_denser^~ item) earlier), alpha * (now * capacity)).
Proof. exact: Steps.engine_decides_as_algorithm_3. Qed.
End Slots.

(** From what the reference holds before an arrival, the engine gets to what it holds after. *)
Theorem engine_decides_as_algorithm_2 setting epsilon solve earlier item :
  let seen := rcons earlier item in valid_setting setting -> valid_requests setting seen ->
  let before := schedule_of (scale_packing earlier setting epsilon solve) in
  let run := scale_packing seen setting epsilon solve in
  let sizes := scaled_limits setting (Setting.elapsed setting (Request.arrival item)) epsilon in
  decide_packing (held_by before) item setting (solve seen sizes) =
    (held_by (schedule_of run), tentative_of run, schedule_of run != before).
Proof. exact: Steps.engine_decides_as_algorithm_2. Qed.

(** * The checkers are sound *)

Theorem passing_certificate_gives_the_optimum setting offers sizes certificate :
  is_valid_lp setting offers sizes -> passes setting offers sizes certificate ->
  is_the_optimum setting offers sizes (lookup (answer_of offers certificate)).
Proof. by move/Programs.passing_certificate_gives_the_optimum; apply. Qed.

Theorem there_is_one_optimum setting offers sizes x y :
  is_the_optimum setting offers sizes x -> is_the_optimum setting offers sizes y ->
  {in flatten offers, x =1 y}.
Proof. exact: Programs.there_is_one_optimum. Qed.

(** These are the hypotheses on the solver in statements/PackingRatios.v. *)
Theorem checked_solver_is_exact n (item : 'I_n -> Contract) setting resources propose :
  0 < Setting.gamma setting -> valid item (packing_item (Setting.gamma setting)) ->
  uniq resources -> (forall j, {subset map fst (Contract.demand (item j)) <= resources}) ->
  always_passes item id setting resources propose ->
  exact_solver item resources (checked_solver propose).
Proof. exact: ExactSolver.checked_solver_is_exact. Qed.

Theorem checked_solver_is_exact_with_options n m offer (owner : 'I_m -> 'I_n) setting resources :
  0 < Setting.gamma setting -> are_labelled offer owner ->
  (forall c, packing_item (Setting.gamma setting) (offer c)) ->
  uniq resources -> (forall c, {subset map fst (Contract.demand (offer c)) <= resources}) ->
  forall propose, always_passes offer owner setting resources propose ->
  exact_solver_with_options offer owner resources (checked_solver propose).
Proof. exact: ExactSolver.checked_solver_is_exact_with_options. Qed.

(** Whatever the prices and the step. The schedule takes at most one contract of each offer. *)
Theorem no_schedule_beats_the_price_bound setting offers schedule quotes step :
  all has_duration (flatten offers) -> {subset schedule <= flatten offers} ->
  {in offers, forall offer, count (mem offer) schedule <= 1}%N -> feasible setting schedule ->
  total_value schedule <= round_down (price_bound offers setting quotes) offers step.
Proof. by move=> *; apply/Prices.rounding_keeps_a_bound/Prices.prices_bound_every_schedule. Qed.

(** The bounds of `optimum` and `verify`, with all extensions. Nothing is asked of the schedule, the
    prices or the step. *)
Theorem optimum_lies_in_the_supported_range setting offers schedule quotes step :
  valid_setting setting -> valid_arrivals setting (flatten offers) -> uniq (flatten offers) ->
  let: (lower, upper) := supported_range offers setting schedule quotes step in
  lower <= optimum_of setting offers <= upper.
Proof. by move/Range.optimum_lies_in_the_supported_range; apply. Qed.

(** OPT* for [identical] and [lengths] is a knapsack. That is OPT where the only limit is a budget,
    so the same function bounds it. *)
Theorem budgets_drop_time gamma sizes schedule :
  all (fun c => is_on_time c && no_negative_demand c) schedule ->
  feasible (Setting.make gamma [::] sizes false id) schedule <->
  forall resource size, (resource, size) \in sizes -> \sum_(c <- schedule) use resource c <= size.
Proof. exact: Range.budgets_drop_time. Qed.
