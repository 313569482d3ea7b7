(** Arrivals that follow an `arrival_cdf`: a list of points (t, F(t)), joined by straight lines. *)
From Tempsec Require Import Model.
Local Open Scope ring_scope.

Notation point := (rational * rational)%type.
Implicit Types (p q : point) (curve : seq point).

(** Each t is above the last. F(t) never falls, but may stay level. *)
Definition precedes p q := (p.1 < q.1) && (p.2 <= q.2).
Definition is_curve curve :=
  [&& head (1, 1) curve == (0, 0), last (0, 0) curve == (1, 1) & sorted precedes curve].

Definition slope p q := (q.2 - p.2) / (q.1 - p.1).

(** The line through [p] and the later points, which is level before and after them. *)
Fixpoint line p (later : seq point) x :=
  if later is q :: rest then
    if x <= p.1 then p.2 else if x <= q.1 then p.2 + slope p q * (x - p.1) else line q rest x
  else p.2.

(** F, and its mirror image. An item that draws a uniform share u comes at [quantile curve u]. *)
Definition cdf curve := line (0, 0) (behead curve).
Definition quantile curve := line (0, 0) [seq (p.2, p.1) | p <- behead curve].

(** Each point but the last, with the next one. *)
Definition pieces curve := zip curve (behead curve).
Definition largest (numbers : seq rational) := foldr Num.max 0 numbers.

(** ρ, the peak density. *)
Definition steepest_slope curve := largest [seq slope piece.1 piece.2 | piece <- pieces curve].

(** μ, the largest share that comes within a time γ. Such a window starts or ends at a point. *)
Definition window_mass curve (gamma : rational) :=
  largest [seq cdf curve (start + gamma) - cdf curve start
          | start <- [seq p.1 | p <- curve] ++ [seq p.1 - gamma | p <- curve]].
