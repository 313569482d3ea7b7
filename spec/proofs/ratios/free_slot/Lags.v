(** Whether an item holds at a tick depends only on the lag since it came. Many ticks cannot all be
    far apart: cut time into blocks of an item's length, and use the Cauchy-Schwarz inequality. *)
From Tempsec Require Import Model Expectation Inequalities TickSums.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma pairs_in_blocks (T : finType) m (block : T -> 'I_m) (f : T -> rational) :
  (\sum_t f t) ^+ 2 <= m%:R * \sum_t \sum_s f t * f s * (block s == block t)%:R.
Proof.
pose total k := \sum_(t | block t == k) f t.
have := @product_of_sums_le _ predT total total (fun _ _ _ _ => sqr_ge0 _).
rewrite (partition_big block predT) // -[#|predT|]/#|'I_m| card_ord => /le_trans; apply.
rewrite ler_wpmul2l ?ler0n // [leRHS](partition_big block predT) //; apply: ler_sum => k _.
rewrite mulr_suml; apply: ler_sum => t /eqP->; rewrite mulr_sumr big_mkcond.
by apply: ler_sum => s _; rewrite mulr_natr mulrb.
Qed.

Section Lags.
Variable N : nat.
Hypothesis N_gt0 : (0 < N)%N.
Let N_positive : 0 < N%:R :> rational. Proof. by rewrite ltr0n. Qed.

Definition lasts (length : rational) (lag : nat) := (0 < lag)%N && (lag%:R / N%:R <= length).

Lemma lastsE length (s t : 'I_N) : lasts length (t - s) = (s < t)%N && (time t <= time s + length).
Proof.
rewrite /lasts subn_gt0; case: ltnP => // /ltnW later.
by rewrite /time natrB // !nat_succ; apply/idP/idP; rewrite /=; lra.
Qed.

Lemma chance_of_lasting length : 0 <= length -> \E_(lag : 'I_N) (lasts length lag)%:R <= length.
Proof.
move=> /(chance_of_interval 1 N_gt0); apply/le_trans/ler_expectation => lag.
by rewrite /time (nat_succ lag) mulrDl addrC ler_add2l.
Qed.

Section Sums.
Variable f : nat -> rational.
Hypotheses (f_ge0 : forall lag, 0 <= f lag) (f_at_0 : f 0 = 0).

Let by_lag (lag : 'I_N -> nat) : (forall x, lag x < N)%N ->
  (forall x y, (0 < lag x)%N -> lag x = lag y -> x = y :> nat) ->
  \E_(x : 'I_N) f (lag x) <= \E_(k : 'I_N) f k.
Proof.
move=> small once; rewrite ler_wpmul2r ?invr_ge0 ?ler0n //.
rewrite (partition_big (fun x => Ordinal (small x)) predT) //; apply: ler_sum => k _.
rewrite (eq_bigr (fun=> f k)) => [|x /eqP<- //]; rewrite sumr_const -mulr_natr.
case: (posnP k) => [-> | k_gt0]; first by rewrite f_at_0 mul0r.
rewrite ler_pimulr // lern1; apply/card_le1_eqP => x y.
rewrite !unfold_in /= => /eqP x_at /eqP y_at.
by apply/val_inj/once; rewrite y_at.
Qed.

Lemma mean_over_earlier (t : 'I_N) : \E_(s : 'I_N) f (t - s) <= \E_(lag : 'I_N) f lag.
Proof. by apply: by_lag => [s | x y]; [apply: leq_ltn_trans (leq_subr _ _) _ | clear; lia]. Qed.

Lemma mean_over_later (s : 'I_N) : \E_(t : 'I_N) f (t - s) <= \E_(lag : 'I_N) f lag.
Proof. by apply: by_lag => [t | x y]; [apply: leq_ltn_trans (leq_subr _ _) _ | clear; lia]. Qed.
End Sums.

Lemma close_pairs (marked : pred 'I_N) length gamma : 0 <= length <= gamma ->
  length * (\E_(t : 'I_N) (marked t)%:R) ^+ 2 <= (1 + gamma) * (N%:R^-1 +
  2 * \E_(t : 'I_N) \E_(s : 'I_N) ((marked t)%:R * (marked s)%:R * (lasts length (t - s))%:R)).
Proof.
case/andP=> length_ge0 short; have [w [_ low high]] := floorP (mulr_ge0 length_ge0 (nat_ge0 N)).
pose m := ((N + w) %/ w.+1)%N.
have in_range (t : 'I_N) : (t %/ w.+1 < m)%N.
  by rewrite leq_divRL // mulSnr addnS -addSn leq_add2r (leq_ltn_trans (leq_trunc_div _ _)).
have few : length * m%:R <= 1 + gamma.
  have : m%:R * w.+1%:R <= N%:R + w%:R :> rational by rewrite -natrM -natrD ler_nat leq_trunc_div.
  move=> fits; rewrite -(ler_pmul2r N_positive).
  by have := ler_wpmul2l (nat_ge0 m) (ltW high); have := ler_wpmul2r (nat_ge0 N) short; lra.
pose pairs := \E_(t : 'I_N) \E_(s : 'I_N)
  ((marked t)%:R * (marked s)%:R * (s %/ w.+1 == t %/ w.+1)%N%:R).
have many : (\E_(t : 'I_N) (marked t)%:R) ^+ 2 <= m%:R * pairs.
  rewrite /pairs expectationMr /expectation expr_div_n -mulrA -invfM mulrA.
  apply: ler_wpmul2r; first by rewrite invr_ge0 sqr_ge0.
  exact: (pairs_in_blocks (fun t => Ordinal (in_range t))).
apply: le_trans (ler_wpmul2l length_ge0 many) _.
rewrite mulrA ler_pmul ?(mulr_ge0 length_ge0) ?ler0n //.
  by do 2!(apply: expectation_ge0 => ?); rewrite -!natrM ler0n.
rewrite mulr_natl mulr2n [X in _ + (_ + X)]exchange_expectation -expectationD.
rewrite -[X in X + _](@expectation_const [finType of 'I_N]) ?card_ord // -expectationD.
apply: ler_expectation => t; rewrite -[N in N%:R^-1]card_ord -(chance_of t) -!expectationD.
apply: ler_expectation => s; rewrite -!natrM -!natrD ler_nat -val_eqE /=.
case: (marked t) (marked s) => [] [] //; rewrite !mul1n; case: eqP => // same.
have near (a b : nat) : (a %/ w.+1 = b %/ w.+1)%N -> (a < b)%N -> lasts length (b - a).
  move=> alike later; rewrite /lasts subn_gt0 later ler_pdivr_mulr // (le_trans _ low) // ler_nat.
  rewrite {1}(divn_eq a w.+1) {1}(divn_eq b w.+1) alike subnDl (leq_trans (leq_subr _ _)) //.
  by rewrite -ltnS ltn_mod.
by case: (ltngtP s t) => // /near-> //; rewrite addnC addnS.
Qed.
End Lags.
