(** The words in which Statements.v is written. Reference.v has those that come from the Python. *)
From Tempsec Require Export Arithmetic Python Reference.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * Schedules *)

Definition schedule_of (run : seq State) := last [::] (map State.schedule run).
Definition tentative_of (run : seq State) := last [::] (map State.tentative run).
Definition total_value contracts := \sum_(c <- contracts) Contract.value c.
Definition total_duration contracts := \sum_(c <- contracts) Contract.duration c.
Definition limits setting := Setting.capacities setting ++ Setting.budgets setting.
Definition use resource c := \sum_(entry <- Contract.demand c | entry.1 == resource) entry.2.

Definition is_held setting (resource : text) instant c :=
  let ending := Contract.arrival c + Contract.duration c in
  (Contract.arrival c <= instant) &&
  ((resource \in map fst (Setting.budgets setting))
   || if Setting.half_open setting then instant < ending else instant <= ending).

(** At every instant, and not only where a contract starts. *)
Definition feasible setting schedule :=
  forall instant resource limit, (resource, limit) \in limits setting ->
  \sum_(c <- schedule | is_held setting resource instant c) use resource c <= limit.

Definition no_negative_limit setting := all (fun entry => 0 <= entry.2) (limits setting).
Definition no_negative_demand c := all (fun entry => 0 <= entry.2) (Contract.demand c).
Definition is_on_time c := 0 <= Contract.arrival c <= 1.

Definition is_online Arrival (algorithm : seq Arrival -> seq State) :=
  forall earlier later, take (size earlier) (algorithm (earlier ++ later)) = algorithm earlier.

(** * Rankings *)

Definition has_duration c := 0 < Contract.duration c.
Definition rankable items := uniq (map Contract.id items) && all has_duration items.

Record is_ranking (better : rel Contract) : Prop := IsRanking {
  ranking_asymmetric : forall a b, better a b -> ~~ better b a;
  ranking_transitive : {in has_duration & &, transitive better};
  ranking_total : forall a b, Contract.id a != Contract.id b -> better a b || better b a }.

(** An item, apart from when it came. *)
Definition timeless c :=
  Contract.make (Contract.id c) (Contract.value c) 0 (Contract.duration c) (Contract.tiebreak c)
                (Contract.demand c) (Contract.option c).

(** * The three problems, without extensions *)

Definition plain gamma capacities := Setting.make gamma capacities [::] false id.
Definition slots gamma (B : nat) := plain gamma [:: (SLOTS, B%:R)].

(** The quantile rule: the algorithm is told that the share F(t) of the items comes by time t. *)
Definition slots_under F gamma (B : nat) := Setting.make gamma [:: (SLOTS, B%:R)] [::] false F.

(** T(u) is a time by which the share u has come. *)
Record is_quantile (T F : rational -> rational) : Prop := IsQuantile {
  quantile_rises : forall u v, 0 < u -> u <= v -> v <= 1 -> T u <= T v;
  quantile_on_time : forall u, 0 < u <= 1 -> 0 <= T u <= 1;
  quantile_inverts : forall u, 0 < u <= 1 -> F (T u) = u }.

Definition lengths_item gamma c :=
  [&& 0 <= Contract.value c, 0 < Contract.duration c <= gamma
    & Contract.demand c == [:: (SLOTS, 1)]].
Definition identical_item gamma c := lengths_item gamma c && (Contract.duration c == gamma).
Definition packing_item gamma c :=
  [&& 0 <= Contract.value c, Contract.duration c == gamma & no_negative_demand c].

Section Items.
Variables (n : nat) (item : 'I_n -> Contract).

Definition valid (is_item : pred Contract) :=
  injective (fun j => Contract.id (item j)) /\ forall j, is_item (item j).

(** OPT* is the highest [worth] of a solution [x] of the problem's relaxation. These allow
    fractions, so what holds for all their solutions holds for the 0/1 knapsack too. *)
Definition worth (x : 'I_n -> rational) := \sum_j x j * Contract.value (item j).
Definition shares (x : 'I_n -> rational) := forall j, 0 <= x j <= 1.
Definition indicator (taken : {set 'I_n}) j : rational := if j \in taken then 1 else 0.

Definition identical_relaxation gamma (B : nat) x :=
  shares x /\ \sum_j x j <= B%:R * ceil (1 / gamma).
Definition lengths_relaxation gamma (B : nat) x :=
  shares x /\ \sum_j x j * Contract.duration (item j) <= B%:R * (1 + gamma).
Definition within (sizes : seq (text * rational)) x :=
  shares x /\
  forall resource size, (resource, size) \in sizes -> \sum_j x j * use resource (item j) <= size.
Definition packing_relaxation gamma capacities :=
  within [seq (entry.1, ceil (1 / gamma) * entry.2) | entry <- capacities].

(** * Random arrivals

    Each item draws one of N ticks, independently and uniformly. They stand for the times T(1/N),
    T(2/N), ..., T(1), and T is the identity for uniform arrivals. Items of one tick come as they
    are listed. *)

Definition expectation (Outcome : finType) (f : Outcome -> rational) :=
  (\sum_outcome f outcome) / #|Outcome|%:R.

Definition time N (tick : 'I_N) : rational := tick.+1%:R / N%:R.

Definition before N (ticks : {ffun 'I_n -> 'I_N}) (i j : 'I_n) :=
  ((ticks i < ticks j) || (ticks i == ticks j) && (i < j))%N.

Definition order N (ticks : {ffun 'I_n -> 'I_N}) :=
  sort (fun i j => ~~ before ticks j i) (enum 'I_n).

Definition arrived_under (T : rational -> rational) N (ticks : {ffun 'I_n -> 'I_N}) j :=
  let: Contract.make id value _ duration tiebreak demand option := item j in
  Contract.make id value (T (time (ticks j))) duration tiebreak demand option.

Definition expected_value_under T (algorithm : seq Contract -> seq State) N :=
  expectation (fun ticks : {ffun 'I_n -> 'I_N} =>
    total_value (schedule_of (algorithm (map (arrived_under T ticks) (order ticks))))).

(** For Algorithm 2, each item also has a coin: one of 0, 1/M, ..., 1 - 1/M. *)
Definition request_under T N M (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) j :=
  let c := arrived_under T ticks j in
  Request.make (Contract.id c) (Contract.arrival c) (Contract.tiebreak c)
               ((coins j : nat)%:R / M%:R) [:: c].

Definition expected_value_with_coins_under T (algorithm : seq Request -> seq State) N M :=
  expectation (fun ticks : {ffun 'I_n -> 'I_N} => expectation (fun coins : {ffun 'I_n -> 'I_M} =>
    total_value (schedule_of (algorithm (map (request_under T ticks coins) (order ticks)))))).

(** OPT is the highest value of any feasible choice among the items as they came. *)
Definition optimum setting (came : 'I_n -> Contract) :=
  \big[Num.max/0]_(taken : {set 'I_n} | is_feasible [seq came j | j in taken] setting)
    total_value [seq came j | j in taken].

Definition expected_optimum_under T setting N :=
  expectation (fun ticks : {ffun 'I_n -> 'I_N} => optimum setting (arrived_under T ticks)).

(** In the limit of a fine grid, [earned] is at least [ratio] times OPT*. *)
Definition competitive ratio (relaxation : ('I_n -> rational) -> Prop) (earned : nat -> rational) :=
  forall loss : rational, 0 < loss -> exists N0, forall N x, (N0 <= N)%N -> relaxation x ->
  (ratio - loss) * worth x <= earned N.
End Items.

(** The same against a benchmark that depends on the grid, such as E[OPT]. *)
Definition competitive_against (benchmark : nat -> rational) ratio (earned : nat -> rational) :=
  forall loss : rational, 0 < loss -> exists N0, forall N, (N0 <= N)%N ->
  (ratio - loss) * benchmark N <= earned N.

(** Uniform arrivals. *)
Notation arrived item := (arrived_under item id).
Notation expected_value item := (expected_value_under item id).
Notation expected_optimum item := (expected_optimum_under item id).
