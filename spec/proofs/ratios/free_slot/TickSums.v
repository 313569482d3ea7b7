(** Three sums over the ticks, each bounded by its integral. *)
From Tempsec Require Import Model Expectation Roots FreeSlotBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma nat_ge0 k : 0 <= k%:R :> rational. Proof. exact: ler0n. Qed.
Lemma nat_succ k : k.+1%:R = k%:R + 1 :> rational. Proof. exact: mulrSr. Qed.

(** * An interval holds at most its share of the ticks *)

Lemma chance_of_interval N start width : (0 < N)%N -> 0 <= width ->
  \E_(tick : 'I_N) ((start <= tick)%N && (time tick <= start%:R / N%:R + width))%:R <= width.
Proof.
rewrite -(ltr0n [numDomainType of rational]) => N_gt0 width_ge0.
rewrite /expectation card_ord ler_pdivr_mulr //.
under eq_bigr do rewrite ler_pdivr_mulr // mulrDl divfK ?gt_eqF //.
move: (width * _) (mulr_ge0 width_ge0 (ltW N_gt0)) => room room_ge0.
pose count K : rational := \sum_(h < K) ((start <= h)%N && (h.+1%:R <= start%:R + room))%:R.
suff [] : count N <= room /\ count N <= (N - start)%:R by [].
elim: N {N_gt0} => [|K]; rewrite /count ?big_ord0 // big_ord_recr /=.
case: leqP => [started | early] /=; last by rewrite addr0 (eqP early) (eqP (ltnW early)).
by rewrite subSn // !nat_succ natrB //; case: (lerP (K%:R + 1)) => /=; lra.
Qed.

Definition among_last N h (x : 'I_N) := (rev_ord x < h)%N.

Lemma chance_among_last N h : (h <= N)%N -> \E_(x : 'I_N) (among_last h x)%:R = h%:R / N%:R.
Proof.
by move/chance_below<-; apply: (expectation_reindex (fun x : 'I_N => (x < h)%N%:R) rev_ord_inj).
Qed.

Lemma among_lastE N (start x : 'I_N) : among_last (N - start) x = (start <= x)%N.
Proof. by have := ltn_ord x; rewrite /among_last /=; lia. Qed.

(** * The integral of 1/t is a logarithm *)

Definition harmonic_tail start N : rational := \sum_(h < N.+1 | (start < h)%N) h%:R^-1.

Lemma harmonic_tail_ge0 start N : 0 <= harmonic_tail start N.
Proof. by apply: sumr_ge0 => h _; rewrite invr_ge0 ler0n. Qed.

Lemma power_near_one (x : rational) k : 0 <= x -> (1 + x) ^+ k * (1 - k%:R * x) <= 1.
Proof.
move=> x_ge0; elim: k => [|k IH]; first by rewrite expr0; lra.
apply: le_trans IH; rewrite exprSr -mulrA ler_wpmul2l ?exprn_ge0 ?addr_ge0 // nat_succ.
by have := mulr_ge0 (nat_ge0 k) (sqr_ge0 x); nra.
Qed.

Lemma power_of_harmonic_tail start N k :
  (1 + harmonic_tail start N / k.+1%:R) ^+ k.+1 * start%:R <= (maxn start N)%:R.
Proof.
have empty K : (K <= start)%N -> harmonic_tail start K = 0.
  by move=> ?; apply: big_pred0 => -[h] /=; lia.
elim: N => [|N IH]; first by rewrite empty // mul0r addr0 expr1n mul1r maxn0.
case: (leqP N.+1 start) => [/empty-> | started]; first by rewrite mul0r addr0 expr1n mul1r.
rewrite (maxn_idPr _) // in IH; pose x : rational := N.+1%:R^-1 / k.+1%:R.
have x_ge0 : 0 <= x by rewrite divr_ge0 ?invr_ge0 ?ler0n.
have -> : harmonic_tail start N.+1 = harmonic_tail start N + N.+1%:R^-1.
  by rewrite /harmonic_tail big_mkcond big_ord_recr /= started -big_mkcond.
rewrite mulrDl -/x; move: (_ / _) (divr_ge0 (harmonic_tail_ge0 start N) (nat_ge0 k.+1)) IH.
move=> y y_ge0 IH; apply: (@le_trans _ _ (((1 + x) * (1 + y)) ^+ k.+1 * start%:R)).
  by rewrite ler_wpmul2r ?ler0n // ler_expn2r // ?nnegrE; nra.
rewrite exprMn -mulrA; apply: le_trans (ler_wpmul2l _ IH) _; first by rewrite exprn_ge0 ?addr_ge0.
have := ler_wpmul2r (nat_ge0 N.+1) (power_near_one k.+1 x_ge0).
by rewrite -mulrA mulrBl [_ * x]mulrC !divfK ?mulVf ?pnatr_eq0 // !mul1r {1}nat_succ addrK.
Qed.

(** The ticks after time c have a tail of at most ln(1/c). *)
Lemma harmonic_tail_le_log N c log : (0 < N)%N -> 0 < c -> 0 <= log -> log_at_most c^-1 log ->
  exists2 start, start%:R / N%:R <= c + N%:R^-1 & harmonic_tail start N <= log.
Proof.
move=> N_gt0 c_gt0 log_ge0 above; have [k power] : exists k, c^-1 <= (1 + log / k.+1%:R) ^+ k.+1.
  by case: above => -[|k] _ power; [exists 0%N; move: power; rewrite expr0 expr1; lra | exists k].
have [m [_ low high]] := floorP (mulr_ge0 (ltW c_gt0) (nat_ge0 N)); exists m.+1.
  by rewrite nat_succ mulrDl mul1r ler_add2r ler_pdivr_mulr ?ltr0n.
case: (leqP N m.+1) => [? | /ltnW started].
  by rewrite /harmonic_tail big_pred0 // => -[h] /=; lia.
have span : N%:R <= c^-1 * m.+1%:R by rewrite ler_pdivl_mull // ltW.
have := power_of_harmonic_tail m.+1 N k; rewrite (maxn_idPr _) // => /le_trans/(_ span).
rewrite ler_pmul2r ?ltr0n // => /le_trans/(_ power).
rewrite ler_pexpn2r // ?nnegrE ?addr_ge0 ?divr_ge0 ?ler0n ?harmonic_tail_ge0 //.
by rewrite ler_add2l ler_pmul2r // invr_gt0 ltr0n.
Qed.

Lemma mean_of_capped_inverse N c log : (0 < N)%N -> 0 < c -> 0 <= log -> log_at_most c^-1 log ->
  \E_(tick : 'I_N) Num.min 1 (c / time tick) <= c * (1 + log) + N%:R^-1.
Proof.
move=> N_gt0 c_gt0 log_ge0 /(harmonic_tail_le_log N_gt0 c_gt0 log_ge0)[start early tail].
have late : \E_(tick : 'I_N) (if (start <= tick)%N then c / time tick else 0)
    = c * harmonic_tail start N.
  rewrite /expectation card_ord mulr_suml /harmonic_tail mulr_sumr [RHS]big_mkcond big_ord_recl /=.
  rewrite add0r.
  apply: eq_bigr => tick _; rewrite /bump add1n ltnS; case: ifP; rewrite ?mul0r ?mulr0 // => _.
  by rewrite invf_div mulrA mulrAC mulfK // pnatr_eq0 -lt0n.
have : \E_(tick : 'I_N) Num.min 1 (c / time tick)
    <= (minn start N)%:R / N%:R + c * harmonic_tail start N.
  rewrite -late -chance_below ?geq_minr // -expectationD; apply: ler_expectation => tick.
  by rewrite leq_min ltn_ord andbT; case: ltnP; rewrite ?addr0 ?add0r le_minl lexx ?orbT.
have : (minn start N)%:R / N%:R <= start%:R / N%:R :> rational.
  by rewrite ler_wpmul2r ?invr_ge0 ?ler0n // ler_nat geq_minl.
by have := ler_wpmul2l (ltW c_gt0) tail; lra.
Qed.

Lemma log_by_roots_is_above x : 0 <= log_by_roots x /\ log_at_most x (log_by_roots x).
Proof.
have /andP[top_ge1 top_ge] : (1 <= Num.max 1 x) && (x <= Num.max 1 x) by rewrite -le_maxl.
rewrite /log_by_roots; move: 10%N 20%N (Num.max 1 x) top_ge1 top_ge => steps digits top ? ?.
set root := iter _ _ _.
have [root_ge1 power] : 1 <= root /\ x <= root ^+ (2 ^ steps).
  rewrite {}/root; elim: steps => [|steps] //=; move: (iter _ _ _) => y [y_ge1 power].
  have above := le_sqr_sqrt_above y digits; split; first by have := sqrt_above_ge0 y digits; nra.
  by rewrite expnS exprM (le_trans power) // ler_expn2r // nnegrE; lra.
have log_ge0 : 0 <= 2 ^+ steps * (root - 1) by rewrite mulr_ge0 ?exprn_ge0 ?ler0n ?subr_ge0.
split=> //; exists (2 ^ steps)%N; first by rewrite (le_trans _ log_ge0) // oppr_le0 ler0n.
by rewrite natrX mulrAC mulfV ?expf_neq0 ?pnatr_eq0 // mul1r addrC subrK.
Qed.

(** * The integral of √((1 - t)/t) is π/2, which is below 8/5

    The square of the integral up to t stays below a cubic, which is concave and steep enough. *)

Section Arc.
Let cubic (t : rational) := 4 * t - 6 / 5 * t * t - 6 / 25 * t * t * t.

Let square_of_sum (sum term bound q : rational) : 0 <= bound -> 0 < q ->
  sum ^+ 2 <= bound * (1 - 2 * q) -> term ^+ 2 <= bound * q ^+ 2 -> (sum + term) ^+ 2 <= bound.
Proof.
move=> bound_ge0 q_gt0 old new; rewrite -(ler_pmul2l q_gt0).
have q1 : 0 <= 1 + q by lra.
have := ler_wpmul2l (mulr_ge0 (ltW q_gt0) q1) old; have := ler_wpmul2l q1 new.
by have := sqr_ge0 (q * sum - term); have := mulr_ge0 bound_ge0 (exprn_ge0 3 (ltW q_gt0));
  rewrite (exprS q 2); lra.
Qed.

Let cubic_step (c t step sum term : rational) : 0 <= c -> 0 < step <= t -> t <= 1 ->
  sum ^+ 2 <= c * cubic (t - step) -> term ^+ 2 * t <= c * (1 - t) ->
  (sum + term * step) ^+ 2 <= c * cubic t.
Proof.
move=> c_ge0 /andP[step_gt0 step_le] t_le1 old new; have t_gt0 : 0 < t by lra.
pose slope := 4 - 12 / 5 * t - 18 / 25 * t * t.
have slope_gt0 : 0 < slope by rewrite /slope; nra.
have cubic_gt0 : 0 < cubic t.
  suff /(mulr_gt0 t_gt0) : 0 < 4 - 6 / 5 * t - 6 / 25 * t * t by rewrite /cubic; lra.
  nra.
have concave : cubic (t - step) <= cubic t - step * slope.
  have /(mulr_ge0 (sqr_ge0 step)) : 0 <= 5 + 3 * t - step by lra.
  by rewrite /cubic /slope; lra.
have steep : 4 * cubic t * (1 - t) <= t * slope ^+ 2.
  have := mulr_ge0 (sqr_ge0 t) (sqr_ge0 (5 - 6 * t)); have := sqr_ge0 (t ^+ 2).
  by have := mulr_ge0 (ltW t_gt0) (sqr_ge0 (t ^+ 2)); rewrite /cubic /slope; lra.
move: (cubic t) slope slope_gt0 cubic_gt0 concave steep => F D D_gt0 F_gt0 concave steep.
have [q q_gt0 D_is] : exists2 q, 0 < q & D = 2 * F * q.
  by exists (D / (2 * F)); [apply: divr_gt0 | rewrite mulrC divfK]; lra.
rewrite {}D_is in concave steep; apply: (@square_of_sum _ _ _ (q * step)); [nra | nra | |].
  by have := ler_wpmul2l c_ge0 concave; lra.
rewrite !exprMn [X in _ <= X]mulrA ler_wpmul2r ?sqr_ge0 // -(ler_pmul2r t_gt0) (le_trans new) //.
by rewrite -(ler_pmul2l F_gt0); have := ler_wpmul2l c_ge0 steep; lra.
Qed.

Lemma sum_under_arc N (term : nat -> rational) s : (0 < N)%N -> 0 <= s ->
  (forall h, (0 < h <= N)%N -> term h ^+ 2 * (h%:R / N%:R) <= s ^+ 2 * (1 - h%:R / N%:R)) ->
  \sum_(h < N) term h.+1 / N%:R <= 8 / 5 * s.
Proof.
move=> N_gt0 s_ge0 small.
suff /(_ N (leqnn N)) : forall K, (K <= N)%N ->
    (\sum_(h < K) term h.+1 / N%:R) ^+ 2 <= s ^+ 2 * cubic (K%:R / N%:R).
  by rewrite mulfV ?pnatr_eq0 -?lt0n // /cubic; nra.
elim=> [|K IH] K_le; first by rewrite big_ord0 /cubic; lra.
rewrite big_ord_recr /=; apply: cubic_step; rewrite ?sqr_ge0 ?small //.
- by rewrite invr_gt0 ltr0n N_gt0 ler_pemull ?invr_ge0 ?ler0n ?ler1n.
- by rewrite ler_pdivr_mulr ?ltr0n // mul1r ler_nat.
- by rewrite nat_succ mulrDl mul1r addrK IH // ltnW.
Qed.
End Arc.
