(** How the theorems speak of roots and logarithms, which are not rational. *)
From Tempsec Require Import Arithmetic.
Local Open Scope ring_scope.

(** This means √x <= root. *)
Definition is_above_root (root x : rational) := 0 <= root /\ x <= root ^+ 2.

(** This implies ln y <= L, and follows from ln y < L, since (1 + L/m)^m rises to e^L. *)
Definition log_at_most (y L : rational) :=
  exists2 m : nat, - m%:R <= L & y <= (1 + L / m%:R) ^+ m.
