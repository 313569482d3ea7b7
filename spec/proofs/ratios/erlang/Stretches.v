(** What a best plan loses when the load changes over time. Best plans for two stretches of ticks
    fit together once the second gives up its first B items at most. So each stretch loses Erlang's
    share at its own load, and each cut between two costs B. *)
From Tempsec Require Import Model ErlangBounds ErlangFormula Admission LossSystem.
Set Implicit Arguments.
Unset Strict Implicit.

Definition shifted (holds : rel nat) start i l := holds (start + i) (start + l).

Lemma most_taken_cat holds B first second (a := size first) (b := size second) :
  is_nested (a + b) holds ->
  most_taken a holds B first + most_taken b (shifted holds a) B second
  <= most_taken (a + b) holds B (first ++ second) + (0 < a) * B.
Proof.
move=> nested; have [early early_fits ->] := most_takenP a holds B first.
have [late late_fits ->] := most_takenP b (shifted holds a) B second.
pose blocked l := (0 < a) && holds a.-1 (a + l).
pose plan := mkseq (bit early) a ++ mkseq (fun l => bit late l && ~~ blocked l) b.
have before l : l < a -> bit plan l = bit early l.
  by move=> below; rewrite nth_cat size_mkseq below nth_mkseq.
have after l : l < b -> bit plan (a + l) = bit late l && ~~ blocked l.
  by move=> below; rewrite nth_cat size_mkseq ltnNge leq_addr addKn /= nth_mkseq.
have room : fits (a + b) holds B plan.
  move=> l; case: (ltnP l a) => [below _ | /subnKC<-].
    rewrite before // => /(early_fits _ below); apply/leq_ltn_trans/leq_sum => i _.
    by rewrite before // (ltn_trans (ltn_ord i)).
  move: (l - a) => k /[dup] inside; rewrite ltn_add2l => below.
  rewrite after // => /andP[/(late_fits _ below) + free]; apply: leq_ltn_trans.
  rewrite /held big_split_ord big1 => [|[i /= sooner] holding].
    apply: leq_sum => i _ /=; rewrite after ?(ltn_trans (ltn_ord i)) //.
    by case: (bit late i) (leq_b1 (~~ blocked i)).
  by case/negP: free; rewrite /blocked (nested _ _ _ _ _ _ holding); lia.
have dropped : \sum_(l < b | blocked l) bit late l <= (0 < a) * B.
  rewrite /blocked; case: (0 < a); last by rewrite big_pred0.
  rewrite mul1n (overlapping_ticks_fit (P := fun l => holds a.-1 (a + l)) late_fits) // => i l ? _.
  by apply: nested; lia.
apply: leq_trans (leq_add (taken_le_most _ room) dropped).
rewrite /taken big_split_ord -addnA leq_add //.
  by apply: leq_sum => l _; rewrite before /= ?nth_cat ?ltn_ord.
rewrite [X in _ + X]big_mkcond -big_split leq_sum // => l _.
rewrite after //= nth_cat ltnNge leq_addr addKn /=.
by case: (blocked l); case: (bit late l); case: (bit second l).
Qed.

Local Open Scope ring_scope.

Lemma least_lost_cat holds B first second (a := size first) (b := size second) :
  is_nested (a + b) holds -> least_lost (a + b) holds B (first ++ second)
  <= least_lost a holds B first + (least_lost b (shifted holds a) B second + ((0 < a) * B)%N%:R).
Proof.
move/(most_taken_cat B); rewrite -(ler_nat rational_numDomainType) /least_lost.
rewrite -!(big_mkord xpredT (fun l => bit _ l : nat)) !sum_bits !subn0 !drop0 -size_cat !take_size.
by rewrite count_cat size_cat !natrD; lra.
Qed.

Section Stretches.
Variables (T F : rational -> rational) (gamma : rational) (B : nat).
Hypotheses (quantiles : is_quantile T F) (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Let rate := B%:R / gamma.
Let rate_gt0 : 0 < rate. Proof. by rewrite divr_gt0 ?ltr0n. Qed.

(** In the first [m] of [N] ticks. *)
Definition lost_until N m := tossed (rate / N%:R) m (least_lost m (holds_under T gamma N) B).

(** Among the arrivals between two shares, at most the share [mass] comes within a time γ. *)
Definition has_windows low high mass :=
  forall u v, low < u <= high -> low < v <= high -> T v <= T u + gamma -> v <= u + mass.

Lemma lost_until0 N : lost_until N 0 <= 0.
Proof. by rewrite /lost_until /= subr_le0 big_ord0 ler0n. Qed.

Lemma lost_in_stretch N a b low high mass (p := rate / N%:R) :
  rate < N%:R -> (a + b <= N)%N -> low * N%:R < a.+1%:R -> (a + b)%:R <= high * N%:R ->
  0 < mass -> has_windows low high mass ->
  lost_until N (a + b)
  <= lost_until N a + (b%:R * p * (erlang_at (rate * mass) B + B%:R * p) + ((0 < a) * B)%N%:R).
Proof.
move=> fine inside start finish mass_gt0 windows; have N_gt0 := lt_trans rate_gt0 fine.
have p_ge0 : 0 <= p by rewrite divr_ge0 ?ltW.
have p_lt1 : p < 1 by rewrite ltr_pdivr_mulr ?mul1r.
have [w [_ short long]] := floorP (ltW (mulr_gt0 mass_gt0 N_gt0)).
have between l : (l < b)%N -> low < (a + l).+1%:R / N%:R <= high.
  move=> below; rewrite ltr_pdivl_mulr // ler_pdivr_mulr //.
  rewrite (lt_le_trans start) ?ler_nat ?ltnS ?leq_addr //.
  by rewrite (le_trans _ finish) // ler_nat ltn_add2l.
have brief : holds_at_most w b (shifted (holds_under T gamma N) a).
  move=> i l /andP[sooner below].
  move/(windows _ _ (between _ (ltn_trans sooner below)) (between _ below)).
  rewrite ler_pdivr_mulr // mulrDl divfK ?gt_eqF // -ltnS -(ltr_nat rational_numDomainType).
  by move: long; rewrite !mulrSr !natrD; lra.
have light : w%:R * p <= rate * mass by rewrite mulrCA ler_pmul2l // ler_pdivr_mulr.
have := tossed_loss_le_erlang p_ge0 p_lt1 B brief (mulr_gt0 rate_gt0 mass_gt0) light.
rewrite -(ler_add2r ((0 < a) * B)%N%:R) -(ler_add2l (lost_until N a)); apply: le_trans.
rewrite -[lost_until N a](tossed_const p_ge0 p_lt1 b) -[(_ * B)%N%:R](tossed_const p_ge0 p_lt1 b).
rewrite -!tossedD // /lost_until tossed_cat; apply: ler_tossed => // second bE.
rewrite -[X in _ <= _ + X](tossed_const p_ge0 p_lt1 a) -tossedD //.
apply: ler_tossed => // first aE.
rewrite -aE -bE; apply: least_lost_cat => i j k l ordered /andP[sooner below].
by apply: (holding_is_nested quantiles ordered); rewrite sooner (leq_trans below) // aE bE.
Qed.

(** Of candidates that come at the full rate, a best plan loses at most the share [lost], but for
    an error that vanishes on a fine grid. *)
Definition loses_at_most lost error := [/\ 0 <= lost, 0 <= error
  & forall N, rate < N%:R -> lost_until N N <= rate * (lost + error / N%:R)].

Lemma loses_erlangs_share mass : 0 < mass -> has_windows 0 1 mass ->
  loses_at_most (erlang_at (rate * mass) B) (B%:R * rate).
Proof.
move=> mass_gt0 windows; split=> [|| N fine].
- by case/andP: (erlang_in_unit B (mulr_gt0 rate_gt0 mass_gt0)).
- by rewrite mulr_ge0 ?ler0n ?ltW.
apply: le_trans (@lost_in_stretch N 0 N _ _ _ fine _ _ _ mass_gt0 windows) _;
  rewrite ?mul0r ?mul1r ?ltr01 //.
rewrite [N%:R * _]mulrC divfK ?gt_eqF ?(lt_trans rate_gt0) // ltnn mul0n.
by have := lost_until0 N; lra.
Qed.

Lemma loses_no_more lost lost' error :
  loses_at_most lost error -> lost <= lost' -> loses_at_most lost' error.
Proof.
case=> lost_ge0 error_ge0 small more; split=> [|| N /small/le_trans->] //; first lra.
by rewrite ler_pmul2l // ler_add2r.
Qed.
End Stretches.
