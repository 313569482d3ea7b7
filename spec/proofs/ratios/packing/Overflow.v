(** A tentative item rarely finds a row full. The product of 1 + θ·demand over the tentative items
    of the last w ticks has a small mean, also given the newcomer, and is large if their sum is. *)
From Tempsec Require Import Model Expectation Enclosures Logarithms Backward.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Coin.
Variables (M : nat) (x : rational).
Hypotheses (M_gt0 : (0 < M)%N) (x_in : 0 <= x <= 1).

(** A coin stands for an interval of length 1/M. The algorithm tests its lower end. *)
Definition is_below (coin : 'I_M) := (coin : nat)%:R / M%:R < x.
Definition is_well_below (coin : 'I_M) := coin.+1%:R / M%:R <= x.

Lemma chance_below_ge : x <= \E_(coin : 'I_M) (is_below coin)%:R.
Proof.
have M_pos : 0 < M%:R :> rational by rewrite ltr0n.
have [|k [_ high low]] := @ceilP (x * M%:R); first nra.
have k_le : (k <= M)%N by rewrite -ltnS -(ltr_nat [numDomainType of rational]) mulrSr; nra.
apply: le_trans (_ : k%:R / M%:R <= _); first by rewrite ler_pdivl_mulr.
rewrite -chance_below //; apply: ler_expectation => coin; rewrite ler_nat; case: ltnP => //.
by rewrite lt0b /is_below ltr_pdivr_mulr // -(ler_nat [numDomainType of rational]) mulrSr; lra.
Qed.

Lemma chance_well_below_le : \E_(coin : 'I_M) (is_well_below coin)%:R <= x.
Proof.
have M_pos : 0 < M%:R :> rational by rewrite ltr0n.
have [|k [floorE low high]] := @floorP (x * M%:R); first nra.
have k_le : (k <= M)%N by rewrite -(ler_nat [numDomainType of rational]); nra.
apply: le_trans (_ : k%:R / M%:R <= _); last by rewrite ler_pdivr_mulr.
rewrite -chance_below //; apply: ler_expectation => coin.
by rewrite /is_well_below ler_pdivr_mulr // -nat_lt_floor ?floorE ?ltr_nat //; nra.
Qed.

Definition straddles coin := is_below coin && ~~ is_well_below coin.

Lemma chance_straddles_le : \E_(coin : 'I_M) (straddles coin)%:R <= M%:R^-1.
Proof.
have ordered a b : straddles a -> straddles b -> (a < b.+1)%N.
  rewrite /straddles -!ltNge => /andP[low _] /andP[_ /(lt_trans low)].
  by rewrite ltr_pmul2r ?invr_gt0 ?ltr0n // ltr_nat.
rewrite -[M in leRHS]card_ord -(chance_of (odflt (Ordinal M_gt0) (pick straddles))).
apply: ler_expectation => coin; rewrite ler_nat.
case: (boolP (straddles coin)) => // across; rewrite lt0b.
case: pickP => [other ? | /(_ coin)]; rewrite ?across //=.
by rewrite -val_eqE eqn_leq -!(ltnS (val _)) !ordered.
Qed.
End Coin.

Section Overflow.
Variables (n N M w : nat) (x : 'I_N -> {set 'I_n} -> 'I_n -> rational) (demand : 'I_n -> rational).
Variables (rate mean room D : rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation Coins := {ffun 'I_n -> 'I_M}.
Implicit Types (ticks : Ticks) (coins : Coins).

Definition share ticks j := x (ticks j) (seen ticks (ticks j)) j.

Definition crowd ticks coins (h : nat) :=
  \sum_(i | (ticks i < h <= ticks i + w)%N) demand i * (is_well_below (share ticks i) (coins i))%:R.

Hypothesis M_gt0 : (0 < M)%N.
Hypothesis x_shares : forall h U, shares (x h U).
Hypothesis demand_shares : shares demand.
Hypothesis x_total : forall h U, \sum_i demand i * x h U i <= rate * h.+1%:R.
Hypotheses (rate_ge0 : 0 <= rate) (window_mean : w%:R * rate <= mean).
Hypotheses (mean_in : 0 < mean <= room) (D_ge0 : 0 <= D).
Hypothesis log_D : log_at_most D ((room - mean) ^+ 2 / (room + mean)).

Let theta := (room - mean) / mean.
Let theta_ge0 : 0 <= theta. Proof. by rewrite divr_ge0 //; lra. Qed.
Let y h U i := theta * (demand i * x h U i).
Let K := growth n (theta * rate) ^+ w.
Let K_gt0 : 0 < K.
Proof. by rewrite exprn_gt0 // (lt_le_trans ltr01) // growth_ge1 // mulr_ge0. Qed.
Let factor ticks i (coin : 'I_M) :=
  1 + theta * (demand i * (is_well_below (share ticks i) coin)%:R).
Let factor_ge0 ticks i coin : 0 <= factor ticks i coin.
Proof. by rewrite addr_ge0 // mulr_ge0 // mulr_ge0 //; case/andP: (demand_shares i). Qed.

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
apply: exp_le_prod (log_at_most_mul D_ge0 log_K log_D) _ => // [i|].
  by have := demand_shares i; case: is_well_below => /=; lra.
apply: le_trans (ler_wpmul2l _ (ltW full)); last by rewrite mulr_ge0.
by rewrite le_eqVlt /theta; apply/predU1P; left; field; lra.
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
rewrite ler_wpmul2l ?expectation_ge0 // expectation_prod [leRHS]big_mkcond; apply: ler_prod => i _.
rewrite /g /recent; case: (ticks i < _ <= _)%N; last first.
  by rewrite expectation_const ?card_ord // ler01 /=.
rewrite expectation_ge0 //= expectationD !expectationMl expectation_const ?card_ord // ler_add2l.
have /andP[? _] := demand_shares i.
by rewrite !ler_wpmul2l // chance_well_below_le //; apply: x_shares.
Qed.

Lemma overflow_is_rare j :
  (\E_(ticks : Ticks) \E_(coins : Coins)
    ((is_below (share ticks j) (coins j))%:R * (room < crowd ticks coins (ticks j))%R%:R)) * D
  <= \E_(ticks : Ticks) \E_(coin : 'I_M) (is_below (share ticks j) coin)%:R.
Proof.
pose chance ticks h := \E_(coin : 'I_M) (is_below (x h (seen ticks h) j) coin)%:R.
rewrite -(ler_pmul2l K_gt0) mulrCA -expectationMr.
apply: le_trans (_ : \E_(ticks : Ticks)
    (chance ticks (ticks j) * window_product y ticks (ticks j) w) <= _).
  by apply: ler_expectation => ticks; apply: (@overflow_given_ticks _ _ (fun _ => _%:R)).
rewrite (expectation_by_tick j (fun ticks h => chance ticks h * window_product y ticks h w)).
rewrite (expectation_by_tick j chance) mulr_sumr; apply: ler_sum => h _.
under eq_expectation do rewrite mulrAC.
apply: mean_window_product (ltnW (ltn_ord h)) _ _ => [|k U i|k U|ticks|ticks ticks' agree].
- exact: mulr_ge0.
- by rewrite mulr_ge0 //; have := demand_shares i; have := x_shares k U i; nra.
- by rewrite -mulr_sumr -mulrA ler_wpmul2l.
- by rewrite mulr_ge0 // expectation_ge0.
- by rewrite /chance (agree_seen agree) // (agree_at j agree).
Qed.
End Overflow.
