(** If each tick has an offer with chance [p], independently, the best plan loses little more
    than Erlang's share of them. The plan that shows it takes what fits from the last tick to the
    first, and starts among holders that are drawn from its stationary distribution. *)
From Tempsec Require Import Model ErlangBounds ErlangFormula Admission.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section LossSystem.
Variable p : rational.
Hypotheses (p_ge0 : 0 <= p) (p_lt1 : p < 1).
Implicit Types (f g : seq bool -> rational) (offers later : seq bool).

Definition toss (f : bool -> rational) := (1 - p) * f false + p * f true.

(** The expectation of [f] over [n] tosses of a coin. *)
Fixpoint tossed n f := if n is m.+1 then tossed m (fun s => toss (fun b => f (b :: s))) else f [::].

Lemma ler_toss (f g : bool -> rational) : (forall b, f b <= g b) -> toss f <= toss g.
Proof. by move=> below; rewrite ler_add ?ler_wpmul2l // subr_ge0 ltW. Qed.

Lemma ler_tossed n f g : (forall s, size s = n -> f s <= g s) -> tossed n f <= tossed n g.
Proof.
elim: n f g => [|n IH] f g below /=; first exact: below.
by apply: IH => s size_s; apply: ler_toss => b; rewrite below //= size_s.
Qed.

Lemma eq_tossed n f g : (forall s, size s = n -> f s = g s) -> tossed n f = tossed n g.
Proof. by move=> same; apply: le_anti; rewrite !ler_tossed // => s /same->. Qed.

Lemma tossed_linear n a f b g h : (forall s, size s = n -> h s = a * f s + b * g s) ->
  tossed n h = a * tossed n f + b * tossed n g.
Proof.
elim: n f g h => [|n IH] f g h split /=; first exact: split.
by apply: IH => s size_s; rewrite /toss !split /= ?size_s //; lra.
Qed.

Lemma tossedMl n a f : tossed n (fun s => a * f s) = a * tossed n f.
Proof. by rewrite (@tossed_linear _ a f 0 f) => *; lra. Qed.

Lemma tossed0 n f : f =1 (fun=> 0) -> tossed n f = 0.
Proof. by move=> zero; rewrite (@tossed_linear _ 0 f 0 f) => *; rewrite ?zero; lra. Qed.

Lemma tossed_rcons n f : tossed n.+1 f = tossed n (fun s => toss (fun b => f (rcons s b))).
Proof.
by elim: n f => // n IH f; rewrite [LHS]IH; apply: eq_tossed => s _; rewrite /toss /=; lra.
Qed.

Definition binomial_weight n k := tossed n (fun s => (count id s == k)%:R).

Lemma binomial_weight_ge0 n k : 0 <= binomial_weight n k.
Proof. by rewrite -(@tossed0 n (fun=> 0)) // ler_tossed // => s _; rewrite ler0n. Qed.

Lemma binomial_weightS n k : binomial_weight n.+1 k =
  (1 - p) * binomial_weight n k + p * (0 < k)%N%:R * binomial_weight n k.-1.
Proof. by apply: (@tossed_linear n) => s _; case: k => [|k]; rewrite /toss /= ?eqSS; lra. Qed.

Lemma binomial_weight_ratio n k :
  k.+1%:R * (1 - p) * binomial_weight n k.+1 <= n%:R * p * binomial_weight n k.
Proof.
elim: n k => [|n IH] k; first by rewrite /binomial_weight /=; lra.
have /(ler_wpmul2l (_ : 0 <= 1 - p)) := IH k; rewrite subr_ge0 ltW // => /(_ isT).
rewrite !binomial_weightS [n.+1%:R]mulrSr; case: k => [|k] /=; first lra.
have := ler_wpmul2l p_ge0 (IH k); have := mulr_ge0 (sqr_ge0 p) (binomial_weight_ge0 n k).
by rewrite [k.+2%:R]mulrSr; lra.
Qed.

Variables w B : nat.

(** A plan grows at its head, so [later] is the plan for the ticks that follow. *)
Definition has_room later := (count id (take w later) < B)%N.
Definition fill later offers :=
  foldr (fun offer plan => (offer && has_room plan) :: plan) later offers.

Fixpoint refused later offers : nat :=
  if offers is offer :: rest then (offer && ~~ has_room (fill later rest)) + refused later rest
  else 0.

Lemma least_lost_le_refused later offers : (count id later <= B)%N ->
  least_lost (size offers) w B offers <= (refused later offers)%:R.
Proof.
have window m plan : (\sum_(i < m) bit plan i = count id (take m plan))%N.
  elim: plan m => [|b plan IH] m; first by rewrite big1 // => i _; rewrite nth_nil.
  by case: m => [|m]; rewrite ?big_ord0 // big_ord_recl /= -IH.
move=> few; have fits start : fits_from w B (fill later offers) start.
  rewrite /fits_from; under eq_bigr do rewrite -nth_drop; rewrite window.
  elim: offers start => [|offer rest IH] start /=.
    by apply: leq_trans few; apply/leq_count_subseq/(subseq_trans (take_subseq _ _))/drop_subseq.
  case: start => [|start] //=; case: andP => [[] // | _]; apply: leq_trans (IH 0%N).
  by rewrite drop0 -(take_take (leqnSn w)); apply/leq_count_subseq/take_subseq.
rewrite ler_subl_addr -natrD ler_nat.
apply: leq_trans (leq_add (leqnn _) (taken_le_most _ offers fits)); rewrite /taken.
elim: offers {fits} => [|offer rest IH]; first by rewrite big_ord0.
rewrite /= !big_ord_recl /= addnACA leq_add //.
by case: offer; case: has_room.
Qed.

(** Weighs the holders of [w] ticks by the chance that they fit with one tick more. *)
Definition steady f := tossed w (fun s => toss (fun b => (b + count id s <= B)%N%:R) * f s).

Lemma eq_steady f g : (forall s, size s = w -> f s = g s) -> steady f = steady g.
Proof. by move=> same; apply: eq_tossed => s /same->. Qed.

Lemma steady_is_stationary N f :
  steady (fun later => tossed N (fun offers => f (take w (fill later offers)))) = steady f.
Proof.
elim: N f => [|N IH] f; first by apply: eq_steady => s <- /=; rewrite take_size.
pose next s := toss (fun b => f (take w ((b && has_room s) :: s))).
transitivity (steady next).
  rewrite -[RHS]IH; apply: eq_steady => later _; apply: (@eq_tossed N) => offers _.
  rewrite /next /toss [fill _ (false :: _)]/= [fill _ (true :: _)]/= /has_room take_take //.
  by case: w => [|v] //=; rewrite !(take_take (leqnSn v)).
transitivity (tossed w.+1 (fun s => (count id s <= B)%N%:R * f (take w s))).
  apply: (@eq_tossed w) => s size_s; rewrite /next /toss /has_room (take_oversize (eq_leq size_s)).
  rewrite ![count _ (_ :: _)]/= add0n add1n !andTb !andFb.
  by case: ltngtP => _; rewrite ?mulr0n ?mulr1n; lra.
rewrite tossed_rcons; apply: eq_tossed => s size_s.
by rewrite /toss -!cats1 !take_size_cat // !count_cat ![(count id s + _)%N]addnC /= !addn0; lra.
Qed.

Lemma steady_refused N :
  steady (fun later => tossed N (fun offers => (refused later offers)%:R))
  = N%:R * p * ((1 - p) * binomial_weight w B).
Proof.
have full : steady (fun s => (B <= count id s)%N%:R) = (1 - p) * binomial_weight w B.
  rewrite -tossedMl; apply: eq_tossed => s _.
  by rewrite /toss /= add0n add1n; case: ltngtP => _ /=; lra.
elim: N => [|N IH]; first by rewrite !mul0r; apply: tossed0 => s; apply: mulr0.
rewrite mulrSr !(mulrDl _ 1) mul1r [RHS]mulrDl -IH -full.
rewrite -[in RHS](steady_is_stationary N (fun s => (_ <= _)%N%:R)).
rewrite -[X in X + _]mul1r; apply: tossed_linear => later _.
rewrite mulrCA [p * _]mulrCA -mulrDr; congr (_ * _); apply: (@tossed_linear N) => offers _.
by rewrite /toss /= !natrD /has_room -leqNgt; lra.
Qed.

Theorem tossed_loss_le_erlang N : (0 < B)%N -> w%:R * p <= B%:R ->
  tossed N (least_lost N w B) <= N%:R * p * (erlang B + B%:R * p).
Proof.
move=> B_gt0 load; pose total := \sum_(k < B.+1) binomial_weight w k.
have totalE m : \sum_(k < m) binomial_weight w k = tossed w (fun s => (count id s < m)%N%:R).
  elim: m => [|m IH]; first by rewrite big_ord0 tossed0.
  rewrite big_ord_recr /= IH -[X in X + _]mul1r -[X in _ + X]mul1r; apply/esym/tossed_linear => s _.
  by rewrite ltnS; case: ltngtP => _ /=; lra.
have total_gt0 : 0 < (1 - p) * total.
  rewrite mulr_gt0 ?subr_gt0 // /total big_ord_recl ltr_paddr ?sumr_ge0 // => [k _|].
    exact: binomial_weight_ge0.
  by elim: (w) => [|v IH] /=; rewrite ?binomial_weightS /=; [exact: ltr01 | nra].
have last : binomial_weight w B <= (erlang B + B%:R * p) * total.
  apply: last_weight_le_erlang => // [|k|k]; [lra | exact: binomial_weight_ge0 |].
  by rewrite (le_trans (binomial_weight_ratio _ _)) // ler_wpmul2r ?binomial_weight_ge0.
rewrite -(ler_pmul2r total_gt0).
apply: le_trans (_ : N%:R * p * ((1 - p) * binomial_weight w B) <= _); last first.
  by rewrite -[X in _ <= X]mulrA ler_wpmul2l ?mulr_ge0 ?ler0n // mulrCA ler_wpmul2l //; lra.
rewrite -steady_refused /total totalE -!tossedMl; apply: ler_tossed => later _.
rewrite mulrC -!tossedMl; apply: ler_tossed => offers <-; rewrite /toss ltnS add0n.
rewrite [X in _ <= X]mulrDl ler_paddr ?(mulr_ge0 (mulr_ge0 p_ge0 _)) ?ler0n //.
case: (leqP (count id later) B) => [few | _]; last by rewrite mulr0 !mul0r.
by rewrite ler_wpmul2l ?least_lost_le_refused // mulr1 subr_ge0 ltW.
Qed.
End LossSystem.
