(** The quantities that the upper bounds speak of. *)
From Tempsec Require Import Arithmetic ErlangBounds.
Local Open Scope ring_scope.

(** [scale]/Erlang, rounded up, from the last steps of its recurrence and a bound to start from. *)
Fixpoint raised_inverse_erlang (scale load start lines : rational) (left : nat) :=
  if left is fewer.+1
  then scale + ceil (lines * raised_inverse_erlang scale load start (lines - 1) fewer / load)
  else start.

Definition erlang_below (digits steps B : nat) : rational :=
  let: (scale, count) := (10 ^+ digits, minn B steps) in
  scale / raised_inverse_erlang scale B%:R (ceil (scale * B%:R / count%:R)) B%:R count.

(** A share of OPT* that no schedule exceeds on the worst items. *)
Definition erlang_ceiling (gamma : rational) (B : nat) :=
  let lost := erlang_below 12 1000 B - gamma - missed_above 12 200 (B%:R / gamma) in
  Num.min 1 (1 - lost / (gamma * ceil (1 / gamma))).

(** A share of E[OPT] that no online algorithm exceeds on the worst items. *)
Definition online_ceiling (gamma : rational) (B : nat) :=
  B%:R * (1 + gamma) / (1 + B%:R * (gamma * ceil (1 / gamma))).
