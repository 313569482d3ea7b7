(** All that the ratios need to know of Algorithms 1 and 3, in terms of numbered items.
    SlotRuns.v shows that the translated code follows these rules. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Rules.
Variables (n N B : nat).
Notation Ticks := {ffun 'I_n -> 'I_N}.

(** A strict total order, in which a better item has no smaller [merit]. *)
Record ranks_by (merit : 'I_n -> rational) (better : rel 'I_n) : Prop := RanksBy {
  better_irreflexive : irreflexive better;
  better_transitive : transitive better;
  better_total : forall i j, i != j -> better i j || better j i;
  better_merit : forall i j, better i j -> merit j <= merit i }.

Definition is_among_best gamma (better : rel 'I_n) (ticks : Ticks) j :=
  #|[pred i | before ticks i j && better i j]|.+1%:R * gamma <= time (ticks j) * B%:R.

Definition is_in_prefix alpha duration (better : rel 'I_n) (ticks : Ticks) j :=
  \sum_(i | before ticks i j && better i j) duration i < alpha * time (ticks j) * B%:R.

(** A tentative item is accepted if fewer than B of those accepted before it still hold. *)
Definition admits_under T duration (tentative accepted : Ticks -> pred 'I_n) :=
  forall ticks j, accepted ticks j =
    tentative ticks j &&
    (#|[pred i | [&& before ticks i j, accepted ticks i
                   & (T (time (ticks j)) <= T (time (ticks i)) + duration i :> rational)%R]]|
     < B)%N.

Definition expected_worth (value : 'I_n -> rational) (accepted : Ticks -> pred 'I_n) :=
  expectation (fun ticks => \sum_(j | accepted ticks j) value j).
End Rules.
