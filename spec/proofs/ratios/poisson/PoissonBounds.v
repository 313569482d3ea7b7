(** Upper bounds on the tail of a Poisson count, which need no exponential.
    tempsec_ref/guarantees/poisson.py mirrors them. *)
From Tempsec Require Import Arithmetic Wholes.
Local Open Scope ring_scope.

(** Numbers are kept short by rounding to multiples of 1/[fine]. *)
Definition fine : rational := 2 ^+ 30.
Definition chance_above x := Num.min 1 (round_up_to fine x).
Definition mean_above x := (floor (x * fine) + 1) / fine.

Section Poisson.
Variable mean : rational.

(** Given that the count reaches k, the chance that it reaches k + 1; and so on for k + 1, ... *)
Fixpoint goes_on (k : rational) (steps : nat) :=
  if steps is fewer.+1 then
    let later := goes_on (k + 1) fewer in
    chance_above (mean / (mean + (k + 1) * (1 - head 1 later))) :: later
  else [:: chance_above (mean / (k + 1))].

(** The chances that the count exceeds k, k + 1, ..., k + [steps]. *)
Definition poisson_tails k steps :=
  scanl (fun tail on => chance_above (tail * on)) 1 (goes_on k steps).

(** The count's mean excess over k, and the least quotient of its mean excess over some h >= k by
    [room] - h. The chance that it reaches k is [tail], and [tails] are the next ones. *)
Fixpoint excess_and_overflow (room k tail : rational) tails :=
  if tails is next :: rest then
    let: (later, least) := excess_and_overflow room (k + 1) next rest in
    let excess := next + later in
    (excess, if k < room then Num.min least (excess / (room - k)) else least)
  else (tail * mean / (k + 1 - mean), 1).

(** The chance that a load exceeds [room], if it varies no more than the count does. *)
Definition poisson_overflow room :=
  let k := floor (Num.max 0 (room - 128)) in
  (excess_and_overflow room k 1 (poisson_tails k 192)).2.

(** The chance that the count reaches B. *)
Definition poisson_tail (B : nat) :=
  let below := minn B 32 in nth 1 (poisson_tails (B - below)%:R (below + 8)) below.-1.
End Poisson.
