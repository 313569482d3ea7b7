(** Of the m best items, where m is at least [rate] = B/γ, enough have come by time t to fill most
    of the quota t·B/γ. The share that is missed is bounded through a mean and a variance, and
    summed over the ticks twice: in closed form, and over a fixed number of cells of time. *)
From Tempsec Require Import Model Expectation Inequalities Roots Order ErlangBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** Scarf's bound on the mean of the positive part, with its square root multiplied out. *)
Lemma positive_part_by_moments (T : finType) (f : T -> rational) (shift : rational) :
  let mean := \E_(w : T) positive_part (f w + shift) in (0 < #|T|)%N -> expectation f = 0 ->
  4 * mean * (mean - shift) <= \E_(w : T) f w ^+ 2.
Proof.
move=> mean T_gt0 centred; pose c := 2 * mean - shift.
have : \E_(w : T) (4 * c * positive_part (f w + shift))
    <= \E_(w : T) (f w ^+ 2 + 2 * (shift + c) * f w + (shift + c) ^+ 2).
  apply: ler_expectation => w; have := sqr_ge0 (f w + shift + c); have := sqr_ge0 (f w + shift - c).
  by case: (positive_partP (f w + shift)) => -[_ ->]; lra.
rewrite !expectationD (expectationMl _ f) expectationMl centred expectation_const //.
by rewrite -/mean /c; lra.
Qed.

(** What that bound says of the share of the quota that is missed at time t. *)
Definition may_miss (rate t share : rational) :=
  let mean := rate * t in
  0 <= share <= 1 /\ 4 * share * (share * mean - (mean - floor mean)) <= 1 - t.

Lemma quota_is_nearly_used n N m rate (l : 'I_N) : (m <= n)%N -> 0 < rate <= m%:R ->
  exists2 share, may_miss rate (time l) share & (1 - share) * (rate * time l) <=
    \E_(ticks : {ffun 'I_n -> 'I_N})
      Num.min (\sum_(i < n | i < m) (ticks i <= l))%N%:R (floor (rate * time l)).
Proof.
move=> m_le /andP[rate_gt0 rate_le]; have /andP[t_gt0 t_le1] := time_in_unit l.
have N_gt0 : (0 < #|'I_N|)%N by rewrite card_ord; case: (l); lia.
have draws := draws_gt0 [finType of 'I_n] N_gt0; have mean_gt0 := mulr_gt0 rate_gt0 t_gt0.
(* Counting each item as [c] makes the mean exactly [rate] times t. *)
have [c [c_ge0 c_le1 rateE]] : exists c, [/\ 0 <= c, c <= 1 & c * m%:R = rate].
  by exists (rate / m%:R); rewrite divr_ge0 ?ler_pdivr_mulr ?divfK ?gt_eqF //; try split => //; lra.
have first_m (a : rational) : \sum_(i < n) (i < m)%N%:R * a = a * m%:R.
  rewrite -mulr_suml mulrC -[m in RHS]card_ord -sumr_const (big_ord_widen _ (fun=> 1) m_le).
  by rewrite [in RHS]big_mkcond; congr (_ * _); apply: eq_bigr => i _; case: ltnP.
pose thinned (ticks : {ffun 'I_n -> 'I_N}) := \sum_(i < n) (i < m)%N%:R * c * (ticks i < l.+1)%N%:R.
have thinnedE ticks : thinned ticks = c * (\sum_(i < n | i < m) (ticks i <= l))%N%:R.
  rewrite natr_sum mulr_sumr [RHS]big_mkcond; apply: eq_bigr => i _.
  by rewrite ltnS; case: ltnP => _ /=; lra.
have := variance_of_sample N_gt0 (fun i : 'I_n => (i < m)%N%:R * c) (fun x => x < l.+1)%N.
rewrite /= chance_below // -/(time l) first_m rateE [time l * rate]mulrC.
rewrite [X in _ = _ * X](eq_bigr (fun i : 'I_n => (i < m)%N%:R * (c * c))) => [|i _]; last first.
  by case: ltnP => _ /=; lra.
rewrite first_m -[c * c * _]mulrA rateE; set mean := rate * time l in mean_gt0 * => variance.
have expected : expectation thinned = mean.
  rewrite expectation_sum /mean -rateE mulrAC -first_m; apply: eq_bigr => i _.
  rewrite expectationMl (expectation_draw N_gt0 i (fun x => (x < l.+1)%N%:R)).
  by rewrite chance_below // -mulrA.
have := @positive_part_by_moments _ (fun ticks => thinned ticks - mean) (mean - floor mean) draws.
rewrite expectationB expected expectation_const // subrr /= variance => /(_ erefl).
set excess := expectation _ => moments; have [k [kE _ _]] := floorP (ltW mean_gt0).
have k_ge0 : 0 <= floor mean by rewrite kE ler0n.
have excess_ge0 : 0 <= excess.
  by apply: expectation_ge0 => ticks; set x := _ + _; have := positive_partP x; lra.
have excess_le : excess <= mean.
  rewrite -expected; apply: ler_expectation => ticks; set x := _ + _; have := positive_partP x.
  have : 0 <= thinned ticks by rewrite thinnedE mulr_ge0 ?ler0n.
  by rewrite /x; lra.
have [share shareE] : exists share, excess = share * mean.
  by exists (excess / mean); rewrite divfK ?gt_eqF.
exists share.
  split; first nra.
  rewrite -/mean -(ler_pmul2r mean_gt0); have : 0 <= (1 - time l) * mean * (1 - c).
    by rewrite mulr_ge0 ?subr_ge0 // mulr_ge0 ?subr_ge0 // ltW.
  by move: moments; rewrite shareE /mean; lra.
rewrite mulrBl mul1r -shareE -{1}expected -expectationB; apply: ler_expectation => ticks.
rewrite le_minr; set x := _ - mean + _; have := positive_partP x; rewrite /x thinnedE.
by set came := (\sum_(i < n | _) _)%N; have : 0 <= came%:R :> rational := ler0n _ _; nra.
Qed.

(** On any grid, the shares have a mean of at most [bound], but for a tick in each cell. *)
Definition misses_at_most (cells : nat) rate bound := forall N (share : 'I_N -> rational),
  (forall l, may_miss rate (time l) (share l)) -> \sum_l share l <= bound * N%:R + cells%:R.

Lemma misses_at_most_root cells rate s : 0 < rate -> 0 <= s -> 5 <= rate * s ^+ 2 ->
  misses_at_most cells rate s.
Proof.
move=> rate_gt0 s_ge0 root N share small; have N_ge0 : 0 <= N%:R :> rational := ler0n _ _.
pose term h := oapp share 0 (insub h).
rewrite (eq_bigr (fun l : 'I_N => term l)) => [|l _]; last by rewrite /term valK.
suff : \sum_(l < N) term l <= 2 * (s * N%:R / 2).
  by have : 0 <= cells%:R :> rational := ler0n _ _; lra.
apply: (@sum_inverse_roots _ _ (s ^+ 2 * N%:R / 4)) => [||| h below]; try nra.
rewrite /term insubT /=; set l : 'I_N := Ordinal below; have /andP[t_gt0 _] := time_in_unit l.
have -> : h.+1%:R = time l * N%:R by rewrite divfK // pnatr_eq0; lia.
have [] := small l; have /floorP[k [-> _]] := ltW (mulr_gt0 rate_gt0 t_gt0).
rewrite mulrSr => high unit moments.
have : 4 * share l ^+ 2 * time l * rate <= s ^+ 2 * rate by nra.
by rewrite ler_pmul2r // => /(ler_wpmul2r N_ge0); lra.
Qed.

Lemma misses_at_most_root_of cells gamma (B : nat) s : 0 < gamma -> (0 < B)%N ->
  0 <= s -> gamma <= B%:R * s ^+ 2 -> misses_at_most cells (B%:R / gamma) (9 / 4 * s).
Proof.
move=> gamma_gt0 B_gt0 s_ge0 root; apply: misses_at_most_root; [by rewrite divr_gt0 ?ltr0n | lra |].
by rewrite mulrAC ler_pdivl_mulr //; lra.
Qed.

Lemma ticks_between N (start finish : rational) : start <= finish ->
  \sum_(l < N) (start < time l <= finish)%R%:R <= (finish - start) * N%:R + 1.
Proof.
move=> ordered; case: (posnP N) => [-> | ]; first by rewrite big_ord0; lra.
rewrite -(ltr0n rational_numDomainType) => N_gt0.
under eq_bigr do rewrite ltr_pdivl_mulr // ler_pdivr_mulr //.
rewrite mulrBl; have := ler_wpmul2r (ltW N_gt0) ordered.
move: (start * _) (finish * _) => a b le_ab.
suff : let total := \sum_(l < N) (a < l.+1%:R <= b)%R%:R in
    total <= b - a + 1 /\ (total <= 0 \/ total <= N%:R - a + 1) by case.
elim: N {N_gt0} => [|N] /=; first by rewrite big_ord0; lra.
rewrite big_ord_recr /= [N.+1%:R]mulrSr; move: (\sum_(l < N) _) => total.
case: (boolP (_ && _)) => /=; nra.
Qed.

Section Cells.
Variables digits cells : nat.
Let scale_gt0 : 0 < 10 ^+ digits :> rational. Proof. by rewrite exprn_gt0 ?ltr0n. Qed.

Lemma missed_between_in_unit rate start finish : 0 <= rate -> start <= finish ->
  0 <= missed_between digits rate start finish <= 1.
Proof.
move=> rate_ge0 ordered; rewrite /missed_between; case: ifPn => [_ | large]; first lra.
have scale_ge0 := ltW scale_gt0.
rewrite le_minl le_minr lexx ler01 andbT divr_ge0 //; set x := _ * _ ^+ digits.
suff /ceilP[k [-> _ _]] : 0 <= x by exact: ler0n.
have mean_ge0 : 0 <= rate * start by lra.
rewrite mulr_ge0 // divr_ge0 ?ler0n // addr_ge0 ?sqrt_above_ge0 // divr_ge0 // le_minr ler01.
by have [k [-> ? _]] := floorP mean_ge0; rewrite andTb; nra.
Qed.

Lemma share_le_missed_between rate start finish t share : 0 < rate -> start <= t <= finish ->
  t <= 1 -> may_miss rate t share -> share <= missed_between digits rate start finish.
Proof.
move=> rate_gt0 inside t_le1 [unit]; rewrite /missed_between; case: ifPn => [_ | large]; first lra.
have mean_gt0 : 0 < rate * start by lra.
have later : rate * start <= rate * t <= rate * finish by nra.
have /floorP[j [-> j_le _]] := ltW mean_gt0; have /floorP[k [-> k_le k_gt]] : 0 <= rate * t by lra.
have : j%:R <= k%:R :> rational by rewrite ler_nat -ltnS -(ltr_nat rational_numDomainType); lra.
rewrite mulrSr in k_gt => floors moments; set gap := Num.min 1 (_ - _) / _.
have gap_ge : rate * t - k%:R <= gap * (rate * start) by rewrite divfK ?gt_eqF // le_minr; lra.
set root := sqrt_above _ _; have root_ge0 : 0 <= root := sqrt_above_ge0 _ _.
have : (1 - start) / (rate * start) <= root ^+ 2 - gap ^+ 2.
  by rewrite ler_subr_addl le_sqr_sqrt_above.
rewrite ler_pdivr_mulr // => root_ge; have gap_ge0 : 0 <= gap by nra.
have : 4 * share * (share - gap) * (rate * start) <= (root ^+ 2 - gap ^+ 2) * (rate * start).
  have : share ^+ 2 * (rate * start) <= share ^+ 2 * (rate * t).
    by rewrite ler_wpmul2l ?sqr_ge0 //; lra.
  have share_ge0 : 0 <= share by lra.
  by have := ler_wpmul2l share_ge0 gap_ge; lra.
rewrite ler_pmul2r // => squares.
have below : share <= (gap + root) / 2 by move: (gap) (root) squares root_ge0; clear; nra.
rewrite le_minr ler_pdivl_mulr //; set x := _ / _ * _ ^+ digits.
have /ceilP[c [-> above _]] : 0 <= x by rewrite mulr_ge0 ?(ltW scale_gt0) //; lra.
by rewrite (le_trans _ above) ?ler_pmul2r //; lra.
Qed.

Lemma cell_end_rises i : cell_end cells i <= cell_end cells i.+1.
Proof. by rewrite ler_sqr ?nnegrE ?divr_ge0 ?ler0n // ler_wpmul2r ?invr_ge0 ?ler0n ?ler_nat. Qed.

Lemma missed_above_ge0 rate : 0 <= rate -> 0 <= missed_above digits cells rate.
Proof.
move=> rate_ge0; rewrite le_minr sqrt_above_ge0 andbT; elim: {2}cells => //= i IH.
have ordered := cell_end_rises i.
by have := missed_between_in_unit rate_ge0 ordered; nra.
Qed.

Lemma misses_at_most_above rate : (0 < cells)%N -> 0 < rate ->
  misses_at_most cells rate (missed_above digits cells rate).
Proof.
move=> cells_gt0 rate_gt0; rewrite /missed_above; case: leP => _; last first.
  apply: misses_at_most_root; rewrite ?sqrt_above_ge0 //.
  by rewrite -ler_pdivr_mull // mulrC le_sqr_sqrt_above.
move=> N share small.
suff upto i : \sum_l (time l <= cell_end cells i)%R%:R * share l
    <= missed_until digits cells rate i * N%:R + i%:R.
  apply: le_trans (upto cells); rewrite /cell_end mulfV ?pnatr_eq0 -?lt0n // expr1n.
  by apply: ler_sum => l _; have /andP[_ ->] := time_in_unit l; rewrite mul1r.
elim: i => [|i].
  rewrite /cell_end mul0r big1 /= => [|l _]; first lra.
  by have := time_in_unit l; case: (lerP _ (_ ^+ 2)) => /=; lra.
rewrite /=; move: (cell_end _ i) (cell_end _ i.+1) (cell_end_rises i) => start finish ordered IH.
have /andP[cell_ge0 cell_le1] := missed_between_in_unit (ltW rate_gt0) ordered.
have := ler_wpmul2r cell_ge0 (ticks_between N ordered); rewrite mulr_suml => /(ler_add IH).
rewrite -big_split /= mulrSr => total; apply: le_trans (le_trans _ total) _; last lra.
apply: ler_sum => l _; have /andP[_ t_le1] := time_in_unit l.
have := share_le_missed_between (start := start) (finish := finish) rate_gt0 _ t_le1 (small l).
by case: (lerP (time l) finish); case: (lerP (time l) start) => /=; lra.
Qed.
End Cells.
