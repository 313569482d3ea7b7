(** The tentative items that hold at a tick are no more than a count with Poisson's tails, whichever
    items came before that tick.

    An item is [near] if it would still hold, and [early] if no item that came then would. The
    [rivals] are the best of these two kinds. If B tentative items hold, then B rivals are near. To
    move an item between near and early ticks leaves the rivals as they are, and each rival has few
    near ticks for its many early ones. *)
From Tempsec Require Import Model Rules Expectation Inequalities Backward PoissonTails.
From Tempsec Require Import Cuts TickSums Lags Overshoot RoundUp FreeSlots.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Holders.
(** An item holds for at most [peak] times its [length], as a share of the ticks. *)
Variables (n N B : nat) (gamma alpha peak : rational) (merit length : 'I_n -> rational).
Variables (better : rel 'I_n) (l : 'I_N).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (x y : 'I_N).
Hypothesis ranked : ranks_by merit better.
Hypothesis length_range : forall j, 0 < length j <= gamma.
Hypotheses (gamma_gt0 : 0 < gamma) (alpha_ge0 : 0 <= alpha) (peak_gt0 : 0 < peak).
Hypothesis B_gt0 : (0 < B)%N.

Let N_gt0 : (0 < N)%N. Proof. exact: leq_ltn_trans (ltn_ord l). Qed.
Let length_ge0 j : 0 <= length j. Proof. by have := length_range j; lra. Qed.
Let short j : length j <= gamma. Proof. by have := length_range j; lra. Qed.

(** The time of the last tick before [l]. *)
Let t : rational := l%:R / N%:R.
Let cut := alpha * t * B%:R + (B%:R - 1) * gamma.
Let cut_ge0 : 0 <= cut.
Proof. by rewrite addr_ge0 ?mulr_ge0 ?invr_ge0 ?ler0n ?subr_ge0 ?ler1n // ltW. Qed.

Definition near j x := (x < l)%N && (time l <= time x + peak * length j).
Definition early x := time x + peak * gamma < time l.
Definition rivals ticks :=
  rounds_up length better (fun j => near j (ticks j) || early (ticks j)) cut.
Let counts ticks j := near j (ticks j) && rivals ticks j.
Definition near_rivals ticks := (\sum_j counts ticks j)%N.

Let ler_time x y : (time x <= time y) = (x <= y)%N.
Proof. by rewrite ler_pmul2r ?invr_gt0 ?ltr0n // ler_nat. Qed.

Lemma early_is_before_near j x y : early x -> near j y -> (x < y)%N.
Proof.
rewrite /early [(x < y)%N]ltnNge -ler_time => + /andP[_].
by have := ler_wpmul2l (ltW peak_gt0) (short j); lra.
Qed.

Lemma early_is_before x : early x -> (x < l)%N.
Proof. by rewrite /early ltnNge -ler_time; have := mulr_gt0 peak_gt0 gamma_gt0; lra. Qed.

Lemma holders_make_near_rivals ticks (holders : pred 'I_n) : (B <= #|holders|)%N ->
  (forall j, holders j -> near j (ticks j) && is_in_prefix B alpha length better ticks j) ->
  (B <= near_rivals ticks)%N.
Proof.
move=> many hold; case: (pickP [pred j | holders j && ~~ rivals ticks j]) => [j | none]; last first.
  rewrite (leq_trans many) // -sum1_card big_mkcond leq_sum // => j _; case: ifP => // held.
  by have := none j; rewrite /= /counts [holders j]held => /negbFE->;
    case/andP: (hold j held) => ->.
case/andP=> /hold/andP[is_near tentative]; rewrite {1}/rivals /rounds_up is_near -leNgt => beyond.
have closed : is_top better (better^~ j) by move=> i k; apply: (better_transitive ranked).
have := rounding_up_reaches_the_cut ranked length_ge0 cut_ge0 closed (lexx _) beyond.
have : \sum_(i | better i j) among (rivals ticks) length i
    <= \sum_(i | before ticks i j && better i j) length i + (near_rivals ticks)%:R * gamma.
  rewrite natr_sum mulr_suml big_mkcond [X in X + _]big_mkcond -big_split; apply: ler_sum => i _.
  have := length_range i; have := @early_is_before_near j (ticks i) _^~ is_near.
  have : rivals ticks i -> near i (ticks i) || early (ticks i) by case/andP.
  rewrite /among /counts /before; case: (better i j); case: rivals; case: near; rewrite /= ?andbT;
    try by case: ifP => _ _ _; lra.
  by move=> /(_ isT)-> -> //=; lra.
have : alpha * time (ticks j) * B%:R <= alpha * t * B%:R.
  rewrite ler_wpmul2r ?ler0n // ler_wpmul2l // ler_wpmul2r ?invr_ge0 ?ler0n // ler_nat.
  by case/andP: is_near.
rewrite -ltnS -(ltr_nat [numDomainType of rational]) nat_succ -(ltr_pmul2r gamma_gt0).
by move: tentative; rewrite /is_in_prefix -/(rivals ticks) /cut; lra.
Qed.

Lemma chance_of_near j : \E_(x : 'I_N) (near j x)%:R <= peak * length j.
Proof.
apply: le_trans (chance_of_lasting N_gt0 (mulr_ge0 (ltW peak_gt0) (length_ge0 j))).
under eq_expectation do rewrite /near -lastsE //.
by apply: (mean_over_earlier (f := fun lag => (lasts N _ lag)%:R)) => // ?; apply: ler0n.
Qed.

Lemma chance_of_early : t - peak * gamma <= \E_(x : 'I_N) (early x)%:R.
Proof.
have := chance_of_lasting N_gt0 (ltW (mulr_gt0 peak_gt0 gamma_gt0)).
move/(le_trans (mean_over_earlier (f := fun lag => (lasts N _ lag)%:R)
  (fun=> ler0n _ _) erefl l)) => recent.
rewrite ler_subl_addr (le_trans _ (ler_add (lexx _) recent)) // /t -chance_below 1?ltnW //.
rewrite -expectationD; apply: ler_expectation => x.
by rewrite lastsE // /early -natrD ler_nat; case: ltrP; case: ltnP.
Qed.

Variable g : Ticks -> rational.
Hypotheses (g_ge0 : forall ticks, 0 <= g ticks) (known : is_known_from l g).

(** The weight of the outcomes in which [j] is a rival, and k other rivals are near. *)
Let beside k j ticks :=
  g ticks * (rivals ticks j && (\sum_(i | i != j) counts ticks i == k)%N)%:R.

Lemma beside_ignores_the_move k j ticks x y : near j x || early x -> early y ->
  beside k j (redraw ticks j x) = beside k j (redraw ticks j y).
Proof.
move=> counted is_early; have same : rivals (redraw ticks j x) =1 rivals (redraw ticks j y).
  apply: eq_rounds_up => i; rewrite !ffunE; case: eqP => // ->.
  by rewrite counted is_early orbT.
rewrite /beside same (eq_bigr (fun i => counts (redraw ticks j y) i : nat)) => [|i other];
  last first.
  by rewrite /counts same !redraw_other.
congr (_ * _); apply: known => i; rewrite !ffunE; case: eqP => // _;
  have := early_is_before is_early.
by case/orP: counted => [/andP[+ _] | /early_is_before]; clear; lia.
Qed.

Lemma near_is_rarer_than_early k j :
  (t - peak * gamma) * (\E_(ticks : Ticks) ((near j (ticks j))%:R * beside k j ticks))
  <= peak * length j * \E_(ticks : Ticks) ((early (ticks j))%:R * beside k j ticks).
Proof.
have ge0 (f : Ticks -> bool) : 0 <= \E_(ticks : Ticks) ((f ticks)%:R * beside k j ticks).
  by apply: expectation_ge0 => ticks; rewrite !mulr_ge0 ?ler0n.
apply: le_trans (ler_wpmul2r (ge0 _) chance_of_early) _.
apply: le_trans (ler_wpmul2r (ge0 _) (chance_of_near j)).
case: (pickP early) => [y is_early | none]; last first.
  rewrite (@eq_expectation _ _ (fun=> 0)) => [|x]; last by rewrite none.
  by rewrite expectation_const ?card_ord // mul0r mulr_ge0 // expectation_ge0 // => x;
    rewrite ler0n.
have resample (P : pred 'I_N) : (forall x, P x -> near j x || early x) ->
    \E_(ticks : Ticks) ((P (ticks j))%:R * beside k j ticks)
    = (\E_(x : 'I_N) (P x)%:R) * \E_(ticks : Ticks) beside k j (redraw ticks j y).
  move=> counted; apply: (expectation_resample (ticks_gt0 N_gt0) (f := fun x => (P x)%:R))
    => ticks x.
  by rewrite pnatr_eq0 eqb0 negbK => /counted/beside_ignores_the_move; apply.
rewrite [X in _ * X <= _]resample => [|x -> //].
by rewrite [X in _ <= _ * X]resample => [|x ->]; [rewrite mulrCA | rewrite orbT].
Qed.

Let weight k := \E_(ticks : Ticks) (g ticks * (near_rivals ticks == k)%:R).

Lemma one_more_near_rival_is_rare k :
  (t - peak * gamma) * (k.+1%:R * weight k.+1) <= peak * (cut + gamma) * weight k.
Proof.
have -> : k.+1%:R * weight k.+1
    = \sum_j \E_(ticks : Ticks) ((near j (ticks j))%:R * beside k j ticks).
  rewrite -expectation_sum -expectationMl; apply: eq_expectation => ticks.
  transitivity ((near_rivals ticks)%:R * (g ticks * (near_rivals ticks == k.+1)%:R)).
    by case: eqP => [-> // | _]; rewrite !mulr0.
  rewrite natr_sum mulr_suml; apply: eq_bigr => j _; rewrite /near_rivals (bigD1 j) //= /beside.
  by rewrite {1 2}/counts; case: near; case: rivals; rewrite /= ?mul0r ?mulr0.
rewrite mulr_sumr; apply: le_trans (ler_sum _ (fun j _ => near_is_rarer_than_early k j)) _.
under eq_bigr do rewrite -mulrA -expectationMl.
rewrite -mulr_sumr -mulrA ler_pmul2l // -expectation_sum -expectationMl.
apply: ler_expectation => ticks.
apply: le_trans (ler_wpmul2r _ (rounding_up_is_short ranked length_ge0
  (fun j => near j (ticks j) || early (ticks j)) cut_ge0 (ltW gamma_gt0) short)); last first.
  by rewrite mulr_ge0 ?ler0n.
rewrite mulr_suml -/(rivals ticks); apply: ler_sum => j _; rewrite -mulrA ler_wpmul2l //.
rewrite /beside ![_ * (g _ * _)]mulrCA ler_wpmul2l // -!natrM ler_nat.
case: (boolP (early _)) => // /(@early_is_before_near j _ (ticks j)); rewrite ltnn.
by rewrite /near_rivals [in X in _ -> X](bigD1 j isT) {2}/counts; case: near => [/(_ isT) | _] //=;
  case: rivals.
Qed.

Definition weight_of_rivals k := \E_(ticks : Ticks) (g ticks * (k <= near_rivals ticks)%N%:R).

Lemma weight_of_no_rivals : weight_of_rivals 0 = expectation g.
Proof. by apply: eq_expectation => ticks; rewrite mulr1. Qed.

Lemma near_rivals_are_below_poisson : peak * gamma < t ->
  is_below_poisson (peak * B%:R * (alpha * t + gamma) / (t - peak * gamma)) n.+1 weight_of_rivals.
Proof.
have weightE k : weight_of_rivals k - weight_of_rivals k.+1 = weight k.
  by rewrite -expectationB; apply: eq_expectation => ticks; case: ltngtP => _ /=; lra.
rewrite -subr_gt0 => late; split=> [k | k high | k].
- by rewrite -subr_ge0 weightE expectation_ge0 // => ticks; rewrite mulr_ge0 ?ler0n.
- rewrite -[RHS](mean_const n N_gt0); apply: eq_expectation => ticks.
  rewrite leqNgt (leq_trans _ high) ?mulr0 // ltnS -[n in (_ <= n)%N]card_ord -sum1_card.
  by apply: leq_sum => j _; apply: leq_b1.
rewrite !weightE [leRHS]mulrAC ler_pdivl_mulr //.
by have := one_more_near_rival_is_rare k; rewrite /cut; lra.
Qed.
End Holders.
