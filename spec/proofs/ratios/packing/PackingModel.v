(** What the ratios of Algorithm 2 ask of the items and of the solver. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types capacities budgets sizes : seq (text * rational).

(** Algorithm 2 is told that the share F(t) of the items comes by time t. *)
Definition resources_under F gamma capacities budgets :=
  Setting.make gamma capacities budgets false F.

Definition scaled factor sizes := [seq (entry.1, factor * entry.2) | entry <- sizes].

(** What there is of each resource over all time, if a capacity is used [turns] times. *)
Definition supplies turns capacities budgets := scaled turns capacities ++ budgets.

(** No stretch of a time γ holds more than the share [rush] times γ of the arrivals. *)
Definition has_rush (T : rational -> rational) (gamma rush : rational) :=
  forall u v, 0 < u <= 1 -> 0 < v <= 1 -> T v <= T u + gamma -> v <= u + rush * gamma.

Section Items.
Variables (n : nat) (item : 'I_n -> Contract).
Implicit Types x y : 'I_n -> rational.

Definition fit_so_often (times : rational) sizes :=
  0 < times /\ forall j, all (fun entry => times * use entry.1 (item j) <= entry.2) sizes.

(** No item demands more than d resources, or more than 1/B of one. *)
Record packing_problem gamma capacities budgets (B : rational) (d : nat) : Prop := PackingProblem {
  packing_gamma : 0 < gamma;
  packing_items : forall j, packing_item gamma (item j);
  packing_names : uniq (map fst (capacities ++ budgets));
  packing_sizes : all (fun entry => 0 < entry.2) (capacities ++ budgets);
  packing_B : fit_so_often B (capacities ++ budgets);
  packing_d : (0 < d)%N /\ forall j,
    (count (fun name => 0 < use name (item j))%R (map fst (capacities ++ budgets)) <= d)%N }.

Definition relaxation_with_budgets gamma capacities budgets :=
  within item (supplies (ceil (1 / gamma)) capacities budgets).

Definition is_optimum (seen : {set 'I_n}) sizes x :=
  let solves y := within item sizes y /\ forall j, j \notin seen -> y j = 0 in
  solves x /\ forall y, solves y -> worth item y <= worth item x.

(** Given some of the items and any limits above 0 for these resources, [solve] returns an optimum
    of the LP. Which one does not depend on the items' order, arrival times or coins. *)
Definition exact_solver (names : seq text)
    (solve : seq Request -> _ -> seq (Contract * rational)) :=
  exists answer, forall sizes, map fst sizes = names -> all (fun entry => 0 < entry.2) sizes ->
  (forall seen, is_optimum seen sizes (answer sizes seen)) /\
  forall T N M (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) listed j,
    uniq listed -> j \in listed ->
    lookup (solve (map (request_under item T ticks coins) listed) sizes)
           (arrived_under item T ticks j)
    = answer sizes [set i in listed] j.

(** In the limit of fine grids for ticks and coins, [earned] is at least [ratio] times OPT*. *)
Definition competitive_with_coins ratio (relaxation : ('I_n -> rational) -> Prop)
    (earned : nat -> nat -> rational) :=
  forall loss : rational, 0 < loss -> exists N0, forall N M x,
  (N0 <= N)%N -> (N0 <= M)%N -> relaxation x -> (ratio - loss) * worth item x <= earned N M.
End Items.

(** The same against a benchmark that depends on the grid of ticks, such as E[OPT]. *)
Definition competitive_with_coins_against (benchmark : nat -> rational) ratio
    (earned : nat -> nat -> rational) :=
  forall loss : rational, 0 < loss -> exists N0, forall N M,
  (N0 <= N)%N -> (N0 <= M)%N -> (ratio - loss) * benchmark N <= earned N M.
