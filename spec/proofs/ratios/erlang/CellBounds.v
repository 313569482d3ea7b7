(** A share for Algorithm 1 that is sharp when OPT* takes few items.
    tempsec_ref/guarantees/identical.py mirrors [cell_ratio].

    The cut-off ⌊t·B/γ⌋ rises in steps. Each step is cut into J cells, so in cell c it is ⌊c/J⌋. *)
From Tempsec Require Import Arithmetic Python Wholes ErlangBounds BinomialBounds.
Local Open Scope ring_scope.

Section Cells.
Variables (scale rate : rational) (J : nat).

(** So many cells end by time 1. *)
Definition cell_count := whole (rate * of_nat J).

(** With many items, at least so many are expected to be tentative in a cell. *)
Definition offered_in (c : nat) := of_nat (c %/ J) / of_nat c.+2.
Definition offered_in_all :=
  sum_over (iota 0 cell_count) (fun c => round_down_to scale (offered_in c)).

(** How many of them one slot can take from cell [c] on, from the next on, and so forth. A cell
    has an offer with a chance of x/(1 + x) or more, and J + 1 cells later the slot is free. *)
Fixpoint taken_from (c left : nat) : seq rational :=
  if left is fewer.+1 then
    let: (later, x) := (taken_from c.+1 fewer, offered_in c) in
    round_down_to scale ((later`_0 + x * (1 + later`_J)) / (1 + x)) :: later
  else [::].

(** At most so many of them are expected not to be among the K best. *)
Definition outsiders_in (K c : nat) :=
  let start := round_down_to (2 ^+ 10) (Num.min (of_nat c / (rate * of_nat J)) (1 - 2 ^- 10)) in
  round_up_to scale (shortfall K (c %/ J) start / of_nat c).
Definition outsiders (K : nat) := sum_over (iota 1 cell_count) (outsiders_in K).
End Cells.

(** The least J for which there are so many [cells]. *)
Definition cells_per_step (cells rate : rational) := whole (ceil (cells / rate)).

Definition taken_of_offers (rate : rational) (B : nat) :=
  let: (scale, J) := (2 ^+ 24, cells_per_step (10 ^+ 3) rate) in
  Num.max ((1 - erlang_above 12 1000 B) * offered_in_all scale rate J)
          (if B == 1%N then (taken_from scale J 0 (cell_count rate J))`_0 else 0).

Definition cell_ratio (gamma : rational) (B : nat) :=
  let: (rate, K) := (B%:R / gamma, B%:R * ceil (1 / gamma)) in
  if most_counted < K then 0 else
  (taken_of_offers rate B - outsiders (2 ^+ 24) rate (cells_per_step (10 ^+ 2) rate) (whole K)) / K.
