(** If each tick has an offer with chance [p], independently, the best plan loses little more
    than Erlang's share of them. The plan that shows it takes what fits from the last tick to the
    first, and starts among holders that are drawn from its stationary distribution.
    It loses that share at each tick, so the bound holds as well where offers are thinned out. *)
From Tempsec Require Import Model ErlangBounds ErlangFormula Admission Tosses.
From Tempsec Require Export TossModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma sum_bits bits start finish :
  (\sum_(start <= l < finish) bit bits l)%N = count id (take (finish - start) (drop start bits)).
Proof.
rewrite -{1}[start]add0n big_addn big_mkord; under eq_bigr do rewrite addnC -nth_drop.
elim: (drop _ _) (finish - start)%N => [|b rest IH] m.
  by rewrite big1 // => i _; rewrite nth_nil.
by case: m => [|m]; rewrite ?big_ord0 // big_ord_recl /= -IH.
Qed.

Section LossSystem.
Variable p : rational.
Hypotheses (p_ge0 : 0 <= p) (p_lt1 : p < 1).
Implicit Types (f g : seq bool -> rational) (offers later : seq bool).

Notation toss := (toss p).
Notation tossed := (tossed p).

Lemma ler_toss (f g : bool -> rational) : (forall b, f b <= g b) -> toss f <= toss g.
Proof. by move=> below; rewrite ler_add ?ler_wpmul2l // subr_ge0 ltW. Qed.

Lemma ler_tossed n f g : (forall s, size s = n -> f s <= g s) -> tossed n f <= tossed n g.
Proof.
by rewrite !tossedE; apply: ler_mixed => _; rewrite p_ge0 ltW.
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

Lemma tossed_const n c : tossed n (fun=> c) = c.
Proof. by elim: n => //= n {2}<-; apply: eq_tossed => s _; rewrite /toss; lra. Qed.

Lemma tossedD n f g : tossed n (fun s => f s + g s) = tossed n f + tossed n g.
Proof. by rewrite (@tossed_linear _ 1 f 1 g) => *; lra. Qed.

Lemma tossed_cat m n f : tossed (m + n) f = tossed n (fun t => tossed m (fun s => f (s ++ t))).
Proof. by elim: m f => // m IH f; apply: IH. Qed.

Definition binomial_weight n k := tossed n (fun s => (count id s == k)%:R).

Lemma binomial_weight_ge0 n k : 0 <= binomial_weight n k.
Proof. by rewrite -(@tossed0 n (fun=> 0)) // ler_tossed // => s _; rewrite ler0n. Qed.

Lemma binomial_weightS n k : binomial_weight n.+1 k =
  (1 - p) * binomial_weight n k + p * (0 < k)%N%:R * binomial_weight n k.-1.
Proof. by apply: (@tossed_linear n) => s _; case: k => [|k]; rewrite /toss /= ?eqSS; lra. Qed.

Lemma binomial_weight_ratio n k :
  k.+1%:R * (1 - p) * binomial_weight n k.+1 = (n%:R - k%:R) * p * binomial_weight n k.
Proof.
elim: n k => [|n IH] k; first by rewrite /binomial_weight; case: k => [|k] /=; lra.
have := congr1 ( *%R (1 - p)) (IH k).
rewrite !binomial_weightS [n.+1%:R]mulrSr; case: k => [|k] /=; first lra.
by have := congr1 ( *%R p) (IH k); rewrite [k.+2%:R]mulrSr [k.+1%:R]mulrSr; lra.
Qed.

Variables w B : nat.

(** A plan grows at its head, so [later] is the plan for the ticks that follow. An
    item holds for [w] more ticks. *)
Definition has_room later := (count id (take w later) < B)%N.
Definition fill later offers :=
  foldr (fun offer plan => (offer && has_room plan) :: plan) later offers.

Fixpoint refused later offers : nat :=
  if offers is offer :: rest then (offer && ~~ has_room (fill later rest)) + refused later rest
  else 0.

Lemma fill_fits later offers start m : (count id later <= B)%N -> (m <= w.+1)%N ->
  (count id (take m (drop start (fill later offers))) <= B)%N.
Proof.
move=> few /take_take<-; apply: leq_trans (leq_count_subseq _ (take_subseq _ _)) _.
elim: offers start => [|offer rest IH] start /=.
  by apply: leq_trans few; apply/leq_count_subseq/(subseq_trans (take_subseq _ _))/drop_subseq.
case: start => [|start] //=; case: andP => [[] // | _]; apply: leq_trans (IH 0%N).
by rewrite drop0 -(take_take (leqnSn w)); apply/leq_count_subseq/take_subseq.
Qed.

(** The same with a weight on each tick. *)
Definition refused_among (kept : nat -> rational) later offers :=
  \sum_(l < size offers) kept l * (bit offers l)%:R * (~~ bit (fill later offers) l)%:R.

Lemma refused_among_cons kept later offer rest : refused_among kept later (offer :: rest) =
  kept 0%N * (offer && ~~ has_room (fill later rest))%:R + refused_among (kept \o succn) later rest.
Proof.
rewrite /refused_among big_ord_recl /= -mulrA -natrM; congr (_ * _%:R + _).
by case: offer; case: has_room.
Qed.

Lemma refusedE later offers : (refused later offers)%:R = refused_among (fun=> 1) later offers.
Proof.
elim: offers => [|offer rest IH]; first by rewrite /refused_among big_ord0.
by rewrite refused_among_cons /= natrD IH mul1r.
Qed.

Definition holds_at_most N (holds : rel nat) :=
  forall i l, (i < l < N -> holds i l -> l <= i + w)%N.

Lemma fill_is_a_plan N holds later offers : holds_at_most N holds -> (count id later <= B)%N ->
  fits N holds B (fill later offers).
Proof.
move=> brief few l below planned.
apply: leq_trans (@fill_fits _ offers (l - w) (l.+1 - (l - w)) few _); last lia.
rewrite -sum_bits big_nat_recr ?leq_subr //= planned addn1 ltnS big_geq_mkord.
rewrite /held big_mkcond [leqRHS]big_mkcond leq_sum // => i _; case: ifP => // /brief.
by rewrite ltn_ord leq_subLR addnC => ->.
Qed.

Lemma least_lost_le_refused kept holds later offers (N := size offers) :
  are_chances kept -> holds_at_most N holds -> (count id later <= B)%N ->
  mixed (fun l => kept l * (bit offers l)%:R) N (least_lost N holds B)
  <= refused_among kept later offers.
Proof.
move=> unit brief few; set chance := fun l => _ * _.
rewrite -[leRHS](mixed_weighted_count chance); apply: ler_mixed => [l | s _].
  by rewrite /chance; case: (bit _ l); rewrite ?mulr1 ?mulr0 ?lexx ?ler01.
exact/least_lost_le_unplanned/fill_is_a_plan.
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

Lemma steady_refused_among N kept :
  steady (fun later => tossed N (refused_among kept later))
  = (\sum_(l < N) kept l) * p * ((1 - p) * binomial_weight w B).
Proof.
have full : steady (fun s => (B <= count id s)%N%:R) = (1 - p) * binomial_weight w B.
  rewrite -tossedMl; apply: eq_tossed => s _.
  by rewrite /toss /= add0n add1n; case: ltngtP => _ /=; lra.
elim: N kept => [|N IH] kept.
  by rewrite big_ord0 !mul0r; apply: tossed0 => s; rewrite /= /refused_among big_ord0 mulr0.
rewrite big_ord_recl [(kept _ + _) * _]mulrDl [RHS]mulrDl (esym (IH (kept \o succn))) -full.
rewrite -[in RHS](steady_is_stationary N (fun s => (_ <= _)%N%:R)).
rewrite -[X in _ + X]mul1r; apply: tossed_linear => later _.
rewrite mulrCA [1 * _]mulrCA -mulrDr; congr (_ * _); apply: (@tossed_linear N) => offers _.
by rewrite /toss !refused_among_cons /= /has_room -leqNgt; lra.
Qed.

Lemma steady_refused N :
  steady (fun later => tossed N (fun offers => (refused later offers)%:R))
  = N%:R * p * ((1 - p) * binomial_weight w B).
Proof.
rewrite -[N in RHS]card_ord -sumr_const -(steady_refused_among N (fun=> 1)).
by apply: eq_steady => later _; apply: eq_tossed => offers _; apply: refusedE.
Qed.

Lemma binomial_weights_until m :
  \sum_(k < m) binomial_weight w k = tossed w (fun s => (count id s < m)%N%:R).
Proof.
elim: m => [|m IH]; first by rewrite big_ord0 tossed0.
rewrite big_ord_recr /= IH -tossedD; apply: eq_tossed => s _.
by rewrite ltnS; case: ltngtP => _ /=; lra.
Qed.

Lemma binomial_weights_gt0 : 0 < \sum_(k < B.+1) binomial_weight w k.
Proof.
rewrite big_ord_recl ltr_paddr ?sumr_ge0 // => [k _|]; first exact: binomial_weight_ge0.
by elim: (w) => [|v IH] /=; rewrite ?binomial_weightS /=; [exact: ltr01 | nra].
Qed.

Theorem thinned_loss_le_erlang N holds load kept :
  are_chances kept -> holds_at_most N holds -> 0 < load -> w%:R * p <= load ->
  mixed (fun l => kept l * p) N (least_lost N holds B)
  <= (\sum_(l < N) kept l) * p * (erlang_at load B + B%:R * p).
Proof.
move=> unit brief load_gt0 light; pose total := \sum_(k < B.+1) binomial_weight w k.
have total_gt0 : 0 < (1 - p) * total by rewrite mulr_gt0 ?subr_gt0 ?binomial_weights_gt0.
have last : binomial_weight w B <= (erlang_at load B + B%:R * p) * total.
  apply: last_weight_le_erlang => // [|k|k]; [lra | exact: binomial_weight_ge0 |].
  rewrite binomial_weight_ratio ler_wpmul2r ?binomial_weight_ge0 //.
  by have := mulr_ge0 (ler0n _ k) p_ge0; lra.
rewrite mixed_thinning -(ler_pmul2r total_gt0); set ticks := \sum_(l < N) kept l.
have ticks_ge0 : 0 <= ticks by apply: sumr_ge0 => l _; case/andP: (unit l).
apply: le_trans (_ : ticks * p * ((1 - p) * binomial_weight w B) <= _); last first.
  by rewrite -[X in _ <= X]mulrA ler_wpmul2l ?mulr_ge0 // mulrCA ler_wpmul2l //; lra.
rewrite -steady_refused_among /total binomial_weights_until -!tossedMl.
apply: ler_tossed => later _.
rewrite mulrC -!tossedMl; apply: ler_tossed => offers sizeE.
rewrite -sizeE /toss ltnS add0n in brief *.
rewrite [X in _ <= X]mulrDl ler_paddr ?(mulr_ge0 (mulr_ge0 p_ge0 _)) ?ler0n //.
  by apply: sumr_ge0 => l _; rewrite !mulr_ge0 ?ler0n //; case/andP: (unit l).
case: (leqP (count id later) B) => [few | _]; last by rewrite mulr0 !mul0r.
by rewrite ler_wpmul2l ?least_lost_le_refused // mulr1 subr_ge0 ltW.
Qed.

Theorem tossed_loss_le_erlang N holds load :
  holds_at_most N holds -> 0 < load -> w%:R * p <= load ->
  tossed N (least_lost N holds B) <= N%:R * p * (erlang_at load B + B%:R * p).
Proof.
have := @thinned_loss_le_erlang N holds load (fun=> 1).
by rewrite sumr_const card_ord mul1r tossedE; apply=> _; rewrite ler01 lexx.
Qed.
End LossSystem.
