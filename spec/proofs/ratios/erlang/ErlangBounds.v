(** The quantities that the bounds through Erlang's formula speak of.
    tempsec_ref/guarantees/identical.py mirrors [erlang_ratio]. *)
From Tempsec Require Import Arithmetic Roots.
Local Open Scope ring_scope.

(** Erlang's formula: the share of calls that B lines lose under a load, or under a load of B. *)
Definition erlang_at (load : rational) (B : nat) :=
  let term k := load ^+ k / k`!%:R in term B / \sum_(k < B.+1) term k.
Definition erlang (B : nat) := erlang_at B%:R B.

(** On a grid of N ticks, the ratio for n items falls short by at most this over N. *)
Definition erlang_grid_error (n : nat) gamma (B : nat) :=
  200 + 2 * (n%:R + B%:R * ceil (1 / gamma)) ^+ 2.

Section Rounded.
Variables (digits steps cells : nat).

(** [scale]/Erlang, rounded down, from the last steps of its recurrence in the number of lines.
    The cap keeps the numbers short under a light load. *)
Fixpoint scaled_inverse_erlang (scale load lines : rational) (left : nat) :=
  if left is fewer.+1
  then Num.min (scale ^+ 2)
         (scale + floor (lines * scaled_inverse_erlang scale load (lines - 1) fewer / load))
  else scale.

Definition erlang_at_above load (B : nat) :=
  let scale := 10 ^+ digits in
  ceil (scale ^+ 2 / scaled_inverse_erlang scale load B%:R (minn B steps)) / scale.

Definition erlang_above (B : nat) :=
  let scale := 10 ^+ digits in
  Num.min (scale / scaled_inverse_erlang scale B%:R B%:R (minn B steps))
          (sqrt_above (1 / B%:R) digits).

(** Between two times, candidates come at [rate] = B/γ but for at most this share of it.
    [gap] allows for the rounding down of t·B/γ. *)
Definition missed_between (rate start finish : rational) :=
  let: (mean, scale) := (rate * start, 10 ^+ digits) in
  if mean < 1 then 1 else
  let gap := Num.min 1 (rate * finish - floor mean) / mean in
  let share := (gap + sqrt_above (gap ^+ 2 + (1 - start) / mean) digits) / 2 in
  Num.min 1 (ceil (share * scale) / scale).

(** Its integral over the first cells of time, which are short where the share changes fast. *)
Definition cell_end (cell : nat) : rational := (cell%:R / cells%:R) ^+ 2.

Fixpoint missed_until rate (cell : nat) :=
  if cell is earlier.+1 then
    let: (start, finish) := (cell_end earlier, cell_end cell) in
    missed_until rate earlier + (finish - start) * missed_between rate start finish
  else 0.

Definition missed_above rate := Num.min (missed_until rate cells) (sqrt_above (5 / rate) digits).
End Rounded.

Definition erlang_ratio (gamma : rational) (B : nat) :=
  (1 - erlang_above 12 1000 B - missed_above 12 200 (B%:R / gamma)) / (gamma * ceil (1 / gamma)).
