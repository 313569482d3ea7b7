(** The ratios of Theorem A. As γ falls to 0, so do [root] and γ·[log], which leaves
    min(α, 1)/(1 + α) for Algorithm 3 and 1/2 for Algorithm 1. *)
From Tempsec Require Import Model Roots.
Local Open Scope ring_scope.

(** These imply √x <= root and ln x <= log. *)
Definition is_above_root (root x : rational) := 0 <= root /\ x <= root ^+ 2.
Definition is_above_log (log x : rational) :=
  0 <= log /\ exists k, x <= (1 + log / k.+1%:R) ^+ k.+1.

(** Algorithm 3, for a [root] above √(αγ/B) and a [log] above ln(B/γ). *)
Definition lengths_bound (gamma : rational) (B : nat) (alpha root log : rational) :=
  let free := (1 - gamma - gamma / B%:R * (1 + log) - 8 / 5 * root) / (1 + alpha) in
  Num.min 1 (alpha / (1 + gamma)) * (free - 4 / 5 * root / alpha).

(** Algorithm 1, for a [root] above √(γ/B) and a [log] above ln(B/γ). *)
Definition free_slot_bound (gamma : rational) (B : nat) (root log : rational) :=
  let free := (1 - gamma - gamma / B%:R - 8 / 5 * root) / 2 in
  (free - 4 / 5 * root - gamma / B%:R * (1 + log)) / (gamma * ceil (1 / gamma)).

(** ln x is at most k times (the k-th root of x, less 1). Here k is 2^10. *)
Definition log_by_roots (x : rational) := 2 ^+ 10 * (iter 10 (sqrt_above^~ 20%N) x - 1).

Definition lengths_ratio (gamma : rational) (B : nat) (alpha : rational) :=
  lengths_bound gamma B alpha (sqrt_above (alpha * gamma / B%:R) 20) (log_by_roots (B%:R / gamma)).

Definition free_slot_ratio (gamma : rational) (B : nat) :=
  free_slot_bound gamma B (sqrt_above (gamma / B%:R) 20) (log_by_roots (B%:R / gamma)).
