(** The mean of the positive part of y plus a binomial count. It is convex and rises in y, and the
    count's tails are below those of a Poisson count with a slightly higher mean. *)
From Tempsec Require Import Model Inequalities LossSystem PoissonBounds PoissonTails.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section BinomialExcess.
Variable q : rational.
Hypotheses (q_ge0 : 0 <= q) (q_lt1 : q < 1).

Definition excess tosses y := tossed q tosses (fun s => positive_part (y + (count id s)%:R)).
Definition gain tosses y := excess tosses (y + 1) - excess tosses y.

Lemma excess0 y : excess 0 y = positive_part y.
Proof. by rewrite /excess /= addr0. Qed.

Lemma excessS u y : excess u.+1 y = (1 - q) * excess u y + q * excess u (y + 1).
Proof.
by rewrite /excess /=; apply: tossed_linear => // s _; rewrite /toss /= add0n natrD addrA.
Qed.

Let mix (a b c d : rational) : a <= b -> c <= d -> (1 - q) * a + q * c <= (1 - q) * b + q * d.
Proof. by nra. Qed.

Lemma gain_rises u y : 0 <= gain u y <= gain u (y + 1).
Proof.
rewrite /gain; elim: u y => [|u IH] y.
  have := positive_partP y; have := positive_partP (y + 1); have := positive_partP (y + 1 + 1).
  by rewrite !excess0; lra.
have [/andP[a b] /andP[c d]] := (IH y, IH (y + 1)).
by have := mix a c; have := mix b d; rewrite !excessS; lra.
Qed.

Lemma excess_is_convex u y x : 0 <= x <= 1 -> excess u (y + x) <= excess u y + x * gain u y.
Proof.
rewrite /gain => x_in; elim: u y => [|u IH] y.
  rewrite !excess0; case: (positive_partP y) => -[? ->]; case: (positive_partP (y + 1)) => -[? ->];
  by case: (positive_partP (y + x)) => -[? ->]; nra.
by have := mix (IH y) (IH (y + 1)); rewrite !excessS [y + x + 1]addrAC; lra.
Qed.

Lemma more_tosses_gain u k y : excess u y + k%:R * q * gain u y <= excess (u + k) y.
Proof.
elim: k u => [|k IH] u; first by rewrite addn0; lra.
rewrite -addSnnS; apply: le_trans (IH _); have /andP[_ rises] := gain_rises u y.
have := ler_wpmul2l (mulr_ge0 (mulr_ge0 (ler0n _ k) q_ge0) q_ge0) rises.
by rewrite /gain !excessS mulrSr; lra.
Qed.

Lemma overflow_by_excess u mean room total overflow :
  0 < mean <= room + 1 -> u%:R * q <= mean * (1 - q) -> 0 <= total -> overflow <= total ->
  (forall h, overflow * (room - h%:R) <= total * excess u (- h%:R)) ->
  overflow <= poisson_overflow mean room * total.
Proof.
case/andP=> mean_gt0 small light total_ge0 trivial bounded.
pose tail k := total * tossed q u (fun s => (k <= count id s)%N%:R).
have tail0 : tail 0%N = total by rewrite /tail (tossed_const q_ge0 q_lt1 u 1) mulr1.
have stepE k : tail k - tail k.+1 = total * binomial_weight q u k.
  rewrite -mulrBr /binomial_weight; congr (_ * _); apply: (canLR (addrK _)).
  by rewrite -tossedD //; apply: eq_tossed => // s _; case: ltngtP => _ /=; lra.
have weight_ge0 k := mulr_ge0 total_ge0 (binomial_weight_ge0 q_ge0 q_lt1 u k).
have none f : (forall s, (count id s <= u)%N -> f s = 0) -> total * tossed q u f = 0.
  move=> zero; rewrite (eq_tossed q_ge0 q_lt1 (g := fun=> 0)) ?tossed_const ?mulr0 // => s sized.
  by rewrite zero // -sized count_size.
have thin : is_below_poisson mean u.+1 tail.
  split=> [k | k high | k]; first by rewrite -subr_ge0 stepE.
    by apply: none => s few; rewrite leqNgt (leq_trans _ high).
  rewrite !stepE -(@ler_pmul2r _ (1 - q)) ?subr_gt0 //.
  have := congr1 ( *%R total) (binomial_weight_ratio q_ge0 q_lt1 u k).
  have := mulr_ge0 (mulr_ge0 (ler0n _ k) q_ge0) (weight_ge0 k).
  by have := ler_wpmul2r (weight_ge0 k) light; lra.
have partE (h c : nat) : positive_part (- h%:R + c%:R) = (c - h)%:R.
  rewrite /positive_part addrC subr_ge0 ler_nat.
  by case: leqP => [/natrB-> | /ltnW/eqP->].
rewrite -tail0; apply: (poisson_overflow_is_above thin mean_gt0 _ _ _ bounded); rewrite ?tail0 //.
  move=> k; rewrite -mulrDr -tossedD //; congr (_ * _); apply: eq_tossed => // s _.
  by rewrite !partE -natrD; congr _%:R; clear; lia.
by move=> k /ltnW high; apply: none => s /leq_trans/(_ high)/eqP; rewrite partE => ->.
Qed.
End BinomialExcess.
