(** What Theorem C asks of the items and of the solver. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Items.
Variables (n : nat) (item : 'I_n -> Contract).
Implicit Types (capacities sizes : seq (text * rational)) (x y : 'I_n -> rational).

(** No item demands more than d resources, or more than 1/B of one. *)
Record packing_problem gamma capacities (B : rational) (d : nat) : Prop := PackingProblem {
  packing_gamma : 0 < gamma;
  packing_items : valid item (packing_item gamma);
  packing_names : uniq (map fst capacities);
  packing_sizes : all (fun entry => 0 < entry.2) capacities;
  packing_B : 0 < B /\ forall j, all (fun entry => B * use entry.1 (item j) <= entry.2) capacities;
  packing_d : (0 < d)%N /\
    forall j, (count (fun entry => 0 < use entry.1 (item j))%R capacities <= d)%N }.

Definition scaled factor capacities := [seq (entry.1, factor * entry.2) | entry <- capacities].

Definition is_optimum (seen : {set 'I_n}) sizes x :=
  let solves y := within item sizes y /\ forall j, j \notin seen -> y j = 0 in
  solves x /\ forall y, solves y -> worth item y <= worth item x.

(** Given some of the items and a multiple of the capacities, [solve] returns an optimum of the LP.
    Which one does not depend on the items' order, arrival times or coins. *)
Definition exact_solver capacities (solve : seq Request -> _ -> seq (Contract * rational)) :=
  exists answer, forall factor, 0 < factor ->
  let sizes := scaled factor capacities in
  (forall seen, is_optimum seen sizes (answer factor seen)) /\
  forall N M (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) listed j,
    uniq listed -> j \in listed ->
    lookup (solve (map (request item ticks coins) listed) sizes) (arrived item ticks j)
    = answer factor [set i in listed] j.

(** In the limit of fine grids for ticks and coins, [earned] is at least [ratio] times OPT*. *)
Definition competitive_with_coins ratio (relaxation : ('I_n -> rational) -> Prop)
    (earned : nat -> nat -> rational) :=
  forall loss : rational, 0 < loss -> exists N0, forall N M x,
  (N0 <= N)%N -> (N0 <= M)%N -> relaxation x -> (ratio - loss) * worth item x <= earned N M.
End Items.
