(** Half-open intervals: an item no longer holds at the instant that it ends. *)
From Tempsec Require Import Model PackingModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition half_open setting :=
  Setting.make (Setting.gamma setting) (Setting.capacities setting) (Setting.budgets setting) true
               (Setting.elapsed setting).

(** A capacity can now be used so many times, which is once more if 1/γ is whole. *)
Definition half_open_turns (gamma : rational) := floor (1 / gamma) + 1.

(** So OPT* may be larger, and a share of it is multiplied by this: 1/(1 + γ) or 1. *)
Definition half_open_factor gamma := ceil (1 / gamma) / half_open_turns gamma.

Definition half_open_identical_relaxation n gamma (B : nat) (x : 'I_n -> rational) :=
  shares x /\ \sum_j x j <= B%:R * half_open_turns gamma.

Definition half_open_packing_relaxation n (item : 'I_n -> Contract) gamma capacities budgets :=
  within item (supplies (half_open_turns gamma) capacities budgets).
