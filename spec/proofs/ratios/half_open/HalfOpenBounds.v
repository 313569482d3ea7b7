(** What half-open intervals cost of a share of OPT*.
    tempsec_ref/guarantees/proved.py mirrors it. *)
From Tempsec Require Import Arithmetic.
Local Open Scope ring_scope.

(** A capacity can be used so many times, which is once more if 1/γ is whole. *)
Definition half_open_turns (gamma : rational) := floor (1 / gamma) + 1.

(** So OPT* may be larger, and a share of it is multiplied by this: 1/(1 + γ) or 1. *)
Definition half_open_factor gamma := ceil (1 / gamma) / half_open_turns gamma.
