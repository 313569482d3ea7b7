(** What Algorithm 1 loses when arrivals follow a curve, and it is told so. [erlang_of load] stands
    for Erlang's formula, or for a number above it. *)
From Tempsec Require Import Model ErlangBounds CurveModel.
Local Open Scope ring_scope.

Section Losses.
Variables (curve : seq point) (gamma : rational) (B : nat) (erlang_of : rational -> rational).

(** Erlang's share at the load of the busiest window. *)
Definition lost_at_peak := erlang_of (B%:R / gamma * window_mass curve gamma).

(** Erlang's share of each piece at its own load, and γ for each step from one to the next. Level
    pieces do not count. *)
Definition lost_in_piece (piece : point * point) :=
  let: (p, q) := piece in
  if p.2 < q.2 then (q.2 - p.2) * erlang_of (slope p q * B%:R) + gamma else 0.
Definition lost_by_piece := sum_over (pieces curve) lost_in_piece - gamma.
End Losses.

Definition quantile_ratio curve (gamma : rational) (B : nat) :=
  let erlang_of load := erlang_at_above 12 1000 load B in
  let lost :=
    Num.min (lost_at_peak curve gamma B erlang_of) (lost_by_piece curve gamma B erlang_of) in
  (1 - lost - missed_above 12 200 (B%:R / gamma)) / (gamma * ceil (1 / gamma)).
