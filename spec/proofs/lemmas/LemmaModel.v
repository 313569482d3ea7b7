(** The words of statements/Lemmas.v. Tick l, counted from 0, is the paper's round ℓ = l + 1, and
    its time is ℓ/N. Arrivals are uniform. *)
From Tempsec Require Import Model TossModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** The paper's P(t, R): the solutions of a packing LP that use only the columns in R, and only the
    share t of each limit. *)
Definition polytope m n (A : 'I_m -> 'I_n -> rational) b t (R : {set 'I_n}) x :=
  [/\ shares x, forall j, j \notin R -> x j = 0 & forall i, \sum_j A i j * x j <= t * b i].

Section Rounds.
Variables (n N : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (l : 'I_N).

(** The items of the first so many rounds, as a set and as they came. *)
Definition came_in (rounds : nat) ticks := [set j | ticks j < rounds]%N.
Definition arrivals_in (rounds : nat) ticks :=
  [seq arrived item ticks j | j <- order ticks & (ticks j < rounds)%N].

(** S^(ℓ) of Algorithms 1 and 3. The paper speaks of it in empty rounds too. *)
Definition best_set ticks l :=
  leading (best_first (arrivals_in l.+1 ticks) is_more_valuable) (floor (time l * B%:R / gamma)).
Definition greedy_set alpha ticks l :=
  greedy_round_up (arrivals_in l.+1 ticks) (alpha * time l * B%:R).

(** H_{i,ℓ}: how many items of the round are in Algorithm 3's S^(ℓ) and last i rounds or more. *)
Definition long_tentatives alpha (i : nat) ticks l : nat :=
  \sum_j [&& ticks j == l, arrived item ticks j \in greedy_set alpha ticks l
           & (i%:R / N%:R <= Contract.duration (item j))%R].

(** F_ℓ: one more item would fit beside those that were accepted in earlier rounds. *)
Definition would_fit (algorithm : seq Contract -> seq State) ticks l :=
  let newcomer := Contract.make [::] 0 (time l) gamma 0 [:: (SLOTS, 1)] None in
  is_feasible (rcons (schedule_of (algorithm (arrivals_in l ticks))) newcomer) (slots gamma B).

(** C: for each round, whether Algorithm 1 finds one of its items tentative. *)
Definition is_tentative ticks j :=
  let seen := rcons [seq i <- order ticks | before ticks i j] j in
  arrived item ticks j \in
    tentative_of (scale_identical (map (arrived item ticks) seen) (slots gamma B)).
Definition tentative_rounds ticks :=
  mkseq (fun tick => [exists j, (ticks j == tick :> nat) && is_tentative ticks j]) N.

Section Coupling.
Variables (Extra : finType) (C : Ticks -> Extra -> seq bool).

(** C̃ adds further rounds to C, with the help of an [Extra] draw. In the paper, its bits are then
    independent, each with the chance B/(γN). We ask only that they be no likelier than that. *)
Record is_coupling : Prop := IsCoupling {
  coupling_draws : (0 < #|Extra|)%N;
  coupling_covers : forall ticks extra,
    subpred (bit (tentative_rounds ticks)) (bit (C ticks extra));
  coupling_is_rare : forall f, rises f ->
    expectation (fun ticks => expectation (fun extra => f (C ticks extra)))
    <= tossed (B%:R / gamma / N%:R) N f }.

(** The mean number of rounds with C̃ = 1 and F = 0, among [length] rounds from tick [start] on. *)
Definition expected_failures (start length : nat) :=
  expectation (fun ticks => expectation (fun extra =>
    (\sum_(l < N | start <= l < start + length)
      (bit (C ticks extra) l && ~~ would_fit (scale_identical^~ (slots gamma B)) ticks l))%N%:R)).
End Coupling.

(** What the tentative contracts of a run demand of a resource, over the time γ before a round. *)
Definition tentative_load (run : seq State) (resource : text) l :=
  \sum_(c <- flatten (map State.tentative run)
        | Contract.arrival c < time l <= Contract.arrival c + gamma) use resource c.
End Rounds.
