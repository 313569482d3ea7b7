(** Half-open intervals: an item no longer holds at the instant that it ends. *)
From Tempsec Require Import Model PackingModel.
From Tempsec Require Export HalfOpenBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition half_open setting :=
  Setting.make (Setting.gamma setting) (Setting.capacities setting) (Setting.budgets setting) true
               (Setting.elapsed setting).

Definition half_open_identical_relaxation n gamma (B : nat) (x : 'I_n -> rational) :=
  shares x /\ \sum_j x j <= B%:R * half_open_turns gamma.

Definition half_open_packing_relaxation n (item : 'I_n -> Contract) gamma capacities budgets :=
  within item (supplies (half_open_turns gamma) capacities budgets).
