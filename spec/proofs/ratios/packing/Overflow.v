(** A tentative item rarely finds a row full. The product of 1 + θ·load over the tentative items
    of the last w ticks has a small mean, also given the newcomer, and is large if their sum is. *)
From Tempsec Require Import Model Expectation Enclosures Logarithms Backward.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Overflow.
(** The [load] that an item brings, given its tick, the items seen by then, and its coin. *)
Variables (n N M w : nat) (load : 'I_N -> {set 'I_n} -> 'I_n -> 'I_M -> rational).
Variables (rate mean room D : rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation Coins := {ffun 'I_n -> 'I_M}.
Implicit Types (ticks : Ticks) (coins : Coins).

Definition crowd ticks coins (h : nat) :=
  \sum_(i | (ticks i < h <= ticks i + w)%N) load (ticks i) (seen ticks (ticks i)) i (coins i).

Hypothesis M_gt0 : (0 < M)%N.
Hypothesis load_in : forall h U i coin, 0 <= load h U i coin <= 1.
Hypothesis load_total : forall h U, \sum_i expectation (load h U i) <= rate * h.+1%:R.
Hypotheses (rate_ge0 : 0 <= rate) (window_mean : w%:R * rate <= mean).
Hypotheses (mean_in : 0 < mean <= room) (D_ge0 : 0 <= D).
Hypothesis log_D : log_at_most D ((room - mean) ^+ 2 / (room + mean)).

Let theta := (room - mean) / mean.
Let theta_ge0 : 0 <= theta. Proof. by rewrite divr_ge0 //; lra. Qed.
Let load_ge0 h U i coin : 0 <= load h U i coin. Proof. by case/andP: (load_in h U i coin). Qed.
Let y h U i := theta * expectation (load h U i).
Let K := growth n (theta * rate) ^+ w.
Let K_gt0 : 0 < K.
Proof. by rewrite exprn_gt0 // (lt_le_trans ltr01) // growth_ge1 // mulr_ge0. Qed.
Let factor ticks i coin := 1 + theta * load (ticks i) (seen ticks (ticks i)) i coin.
Let factor_ge0 ticks i coin : 0 <= factor ticks i coin.
Proof. by rewrite addr_ge0 // mulr_ge0. Qed.

Lemma overflow_le_product ticks coins h :
  (room < crowd ticks coins h)%R%:R * (K * D)
  <= \prod_(i | (ticks i < h <= ticks i + w)%N) factor ticks i (coins i).
Proof.
case: ltrP => [full | _]; rewrite ?mul1r; last by rewrite mul0r prodr_ge0.
have rate' : 0 <= theta * rate by rewrite mulr_ge0.
have log_K : log_at_most K (theta * mean).
  apply: log_at_most_le (log_at_most_exp w _ (log_growth n rate')) (lexx _) _.
    exact: le_trans (growth_ge1 n rate').
  by rewrite mulrCA ler_wpmul2l.
apply: exp_le_prod (log_at_most_mul D_ge0 log_K log_D) _ => //.
apply: le_trans (ler_wpmul2l _ (ltW full)); last by rewrite mulr_ge0.
by rewrite le_eqVlt /theta; apply/predU1P; left; field; lra.
Qed.

Lemma mean_factors_le ticks h :
  \E_(coins : Coins)
    \prod_i (if (ticks i < h <= ticks i + w)%N then factor ticks i (coins i) else 1)
  <= window_product y ticks h w.
Proof.
rewrite (expectation_prod
  (fun i coin => if (ticks i < h <= ticks i + w)%N then factor ticks i coin else 1)).
rewrite [leRHS]big_mkcond; apply: ler_prod => i _; case: (ticks i < _ <= _)%N; last first.
  by rewrite expectation_const ?card_ord // ler01 /=.
by rewrite expectation_ge0 //= expectationD expectationMl expectation_const ?card_ord.
Qed.

Lemma overflow_given_ticks ticks j (f : 'I_M -> rational) : (forall coin, 0 <= f coin) ->
  (\E_(coins : Coins) (f (coins j) * (room < crowd ticks coins (ticks j))%R%:R)) * (K * D)
  <= expectation f * window_product y ticks (ticks j) w.
Proof.
move=> f_ge0; pose recent i := (ticks i < ticks j <= ticks i + w)%N.
pose g i coin := if recent i then factor ticks i coin else 1.
apply: le_trans (_ : \E_(coins : Coins) (f (coins j) * \prod_i g i (coins i)) <= _).
  rewrite -expectationMr; apply: ler_expectation => coins.
  by rewrite -mulrA ler_wpmul2l // -big_mkcond overflow_le_product.
rewrite expectation_independent ?card_ord // => [|coins coin]; last first.
  by apply: eq_bigr => i _; rewrite ffunE; case: eqP => // ->; rewrite /g /recent ltnn.
by rewrite ler_wpmul2l ?expectation_ge0 // mean_factors_le.
Qed.

Lemma mean_window_le h (g : Ticks -> rational) :
  (h <= N)%N -> (forall ticks, 0 <= g ticks) -> is_known_from h g ->
  \E_(ticks : Ticks) (g ticks * window_product y ticks h w) <= K * expectation g.
Proof.
apply: mean_window_product => [|k U i|k U]; first exact: mulr_ge0.
  by rewrite mulr_ge0 // expectation_ge0.
by rewrite -mulr_sumr -mulrA ler_wpmul2l.
Qed.

Lemma overflow_at_tick h (g : Ticks -> rational) :
  (h <= N)%N -> (forall ticks, 0 <= g ticks) -> is_known_from h g ->
  (\E_(ticks : Ticks) \E_(coins : Coins) (g ticks * (room < crowd ticks coins h)%R%:R)) * D
  <= expectation g.
Proof.
move=> inside g_ge0 known; rewrite -(ler_pmul2l K_gt0) mulrCA -expectationMr.
apply/(le_trans _ (mean_window_le inside g_ge0 known))/ler_expectation => ticks.
rewrite expectationMl -mulrA ler_wpmul2l // -expectationMr.
apply/(le_trans _ (mean_factors_le ticks h))/ler_expectation => coins.
by rewrite -big_mkcond overflow_le_product.
Qed.

Lemma overflow_is_rare j (event : 'I_N -> {set 'I_n} -> pred 'I_M) :
  let happens ticks := event (ticks j) (seen ticks (ticks j)) in
  (\E_(ticks : Ticks) \E_(coins : Coins)
    ((happens ticks (coins j))%:R * (room < crowd ticks coins (ticks j))%R%:R)) * D
  <= \E_(ticks : Ticks) \E_(coin : 'I_M) (happens ticks coin)%:R.
Proof.
pose chance ticks h := \E_(coin : 'I_M) (event h (seen ticks h) coin)%:R.
rewrite /= -(ler_pmul2l K_gt0) mulrCA -expectationMr.
apply: le_trans (_ : \E_(ticks : Ticks)
    (chance ticks (ticks j) * window_product y ticks (ticks j) w) <= _).
  by apply: ler_expectation => ticks; apply: (@overflow_given_ticks _ _ (fun _ => _%:R)).
rewrite (expectation_by_tick j (fun ticks h => chance ticks h * window_product y ticks h w)).
rewrite (expectation_by_tick j chance) mulr_sumr; apply: ler_sum => h _.
under eq_expectation do rewrite mulrAC.
apply: mean_window_le (ltnW (ltn_ord h)) _ _ => [ticks | ticks ticks' agree].
  by rewrite mulr_ge0 // expectation_ge0.
by rewrite /chance (agree_seen agree) // (agree_at j agree).
Qed.
End Overflow.
