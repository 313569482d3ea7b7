(** The tentative load of a window varies no more than a Poisson count with the same mean.

    Without ties, each tick adds at most 1. Whatever comes later, it adds at most [rate] on average
    (Backward.v). So to put coins in place of the earliest tick only raises the mean of a convex
    function of the load, and then the next tick can be replaced. *)
From Tempsec Require Import Model Expectation Inequalities Enclosures Backward Overflow.
From Tempsec Require Import PoissonBounds PoissonTails BinomialExcess.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Crowd.
Variables (n N M : nat) (load : 'I_N -> {set 'I_n} -> 'I_n -> 'I_M -> rational) (rate : rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation Coins := {ffun 'I_n -> 'I_M}.
Implicit Types (ticks : Ticks) (coins : Coins) (g f : Ticks -> Coins -> rational).
Hypothesis M_gt0 : (0 < M)%N.
Hypothesis load_in : forall h U i coin, 0 <= load h U i coin <= 1.
Hypothesis load_total : forall h U, \sum_i expectation (load h U i) <= rate * h.+1%:R.
Hypothesis rate_ge0 : 0 <= rate.

Let load_ge0 h U i coin : 0 <= load h U i coin. Proof. by case/andP: (load_in h U i coin). Qed.
Let mean g := \E_(ticks : Ticks) \E_(coins : Coins) g ticks coins.
Let ler_mean f g : (forall ticks coins, f ticks coins <= g ticks coins) -> mean f <= mean g.
Proof. by move=> below; do 2!apply: ler_expectation => ?. Qed.
Let mean_ge0 g : (forall ticks coins, 0 <= g ticks coins) -> 0 <= mean g.
Proof. by move=> ge0; do 2!apply: expectation_ge0 => ?. Qed.
Let meanD f g : mean (fun ticks coins => f ticks coins + g ticks coins) = mean f + mean g.
Proof. by rewrite -expectationD; apply: eq_expectation => ticks; apply: expectationD. Qed.
Let meanMr c g : mean (fun ticks coins => g ticks coins * c) = mean g * c.
Proof. by rewrite -expectationMr; apply: eq_expectation => ticks; apply: expectationMr. Qed.

(** [g] reads only the ticks and coins of the items that come at [h] or later. *)
Definition reads_from (h : nat) g := forall ticks ticks' coins coins', agree_from h ticks ticks' ->
  (forall i, (h <= ticks i)%N -> coins i = coins' i) -> g ticks coins = g ticks' coins'.

Lemma reads_from_earlier h k g : (k <= h)%N -> reads_from h g -> reads_from k g.
Proof.
move=> kh reads ticks ticks' coins coins' agree same.
by apply: reads => [i | i /(leq_trans kh)/same] //; move: kh (agree i); clear; lia.
Qed.

Let load_at (s : 'I_N) ticks coins := \sum_(i | ticks i == s) load s (seen ticks s) i (coins i).

Lemma tick_adds_little (s : 'I_N) g : (forall ticks coins, 0 <= g ticks coins) ->
  reads_from s.+1 g -> mean (fun ticks coins => g ticks coins * load_at s ticks coins)
    <= mean g * rate.
Proof.
move=> g_ge0 reads; pose part i ticks := expectation (g ticks) * expectation
  (load s (seen ticks s) i).
have part_ge0 i ticks : 0 <= part i ticks by rewrite mulr_ge0 ?expectation_ge0.
apply: le_trans (_ : \sum_i \E_(ticks : Ticks) (part i ticks * (ticks i == s)%:R) <= _).
  rewrite -expectation_sum; apply: ler_expectation => ticks.
  under eq_expectation do rewrite mulr_sumr.
  rewrite expectation_sum big_mkcond; apply: ler_sum => i _; case: eqP => [here | _];
    last by rewrite mulr0.
  under eq_expectation do rewrite mulrC.
  rewrite (@expectation_independent _ _ _ i (load s (seen ticks s) i)) ?card_ord ?mulr1 1?mulrC //.
  by move=> coins coin; apply: reads => // k; rewrite ffunE; case: eqP => // ->; rewrite here ltnn.
rewrite (eq_bigr _ (fun i _ => expectation_at_tick i _)) => [|i _ ticks ticks' agree]; last first.
  by rewrite /part (agree_seen agree) //; congr (_ * _); apply: eq_expectation => coins;
    apply: reads.
rewrite -mulr_suml ler_pdivr_mulr ?ltr0n // -expectation_sum -mulrA -expectationMr.
apply: ler_expectation => ticks.
apply: le_trans (ler_wpmul2l (expectation_ge0 (g_ge0 ticks)) (load_total s (seen ticks s))).
by rewrite mulr_sumr; apply: ler_sum => i _; rewrite ler_pimulr // lern1 leq_b1.
Qed.

Variable h : 'I_N.

(** The load of the tick that lies k + 1 before [h], capped at 1. *)
Let capped (k : nat) ticks coins :=
  if (k < h)%N then Num.min 1 (load_at (insubd h (h - k.+1)%N) ticks coins) else 0.
Let capped_crowd w ticks coins := \sum_(k < w) capped k ticks coins.

Let backE k : insubd h (h - k.+1)%N = (h - k.+1)%N :> nat.
Proof. by rewrite val_insubd (leq_ltn_trans (leq_subr _ _)). Qed.

Let capped_in k ticks coins : 0 <= capped k ticks coins <= 1.
Proof. by rewrite /capped; case: ifP; rewrite ?le_minl ?le_minr ?lexx ?ler01 ?sumr_ge0. Qed.

Lemma crowd_is_capped w ticks coins : injective ticks ->
  crowd w load ticks coins h <= capped_crowd w ticks coins.
Proof.
move=> distinct; pose brings i := load (ticks i) (seen ticks (ticks i)) i (coins i).
apply: le_trans (_ : \sum_(k < w) \sum_(i | (ticks i + k.+1 == h)%N) brings i <= _).
  rewrite (exchange_big_dep predT) //= /crowd big_mkcond; apply: ler_sum => i _.
  case: ifP => [recent | _]; last by apply: sumr_ge0 => k _; apply: load_ge0.
  have within : (h - (ticks i).+1 < w)%N by move: recent; clear; lia.
  by rewrite (big_pred1 (Ordinal within)) // => k; rewrite /= -val_eqE /=; move: recent; clear; lia.
apply: ler_sum => k _; case: (pickP (fun i => ticks i + k.+1 == h)%N) => [i /eqP here | none].
  have at_tick : insubd h (h - k.+1)%N = ticks i by apply: ord_inj; rewrite backE -here addnK.
  rewrite /capped at_tick -here addnS ltnS leq_addl /load_at !(big_pred1 i) => [|o|o] /=.
  - by rewrite le_minr lexx andbT; case/andP:
      (load_in (ticks i) (seen ticks (ticks i)) i (coins i)).
  - exact: inj_eq.
  - by rewrite -addnS eqn_add2r val_eqE (inj_eq distinct).
by rewrite big_pred0 //; case/andP: (capped_in k ticks coins).
Qed.

Lemma capped_crowd_reads_its_ticks w : reads_from (h - w) (capped_crowd w).
Proof.
move=> ticks ticks' coins coins' agree same; apply: eq_bigr => k _; rewrite /capped.
have : (h - w <= insubd h (h - k.+1)%N)%N by rewrite backE leq_sub2l.
move: (insubd _ _) => s later; case: ifP => // _; congr (Num.min 1 _).
rewrite /load_at (agree_seen agree (leqW later)); apply: eq_big => [i | i /eqP here].
  by rewrite -!val_eqE /=; move: later (agree i); clear; lia.
by rewrite same ?here.
Qed.

(** Each tick is replaced by [k] coins of the chance [q]. *)
Variables (q : rational) (k : nat) (g : Ticks -> Coins -> rational).
Hypotheses (q_ge0 : 0 <= q) (q_lt1 : q < 1) (rateE : k%:R * q = rate).
Hypotheses (g_ge0 : forall ticks coins, 0 <= g ticks coins) (reads : reads_from h g).

Lemma coins_vary_more w u y :
  mean (fun ticks coins => g ticks coins * excess q u (y + capped_crowd w ticks coins))
  <= mean g * excess q (u + w * k) y.
Proof.
elim: w u => [|w IH] u.
  by rewrite -meanMr; apply: ler_mean => ticks coins; rewrite /capped_crowd big_ord0 addr0 addn0.
rewrite mulSn addnA; apply: le_trans (IH _);
  pose so_far ticks coins := y + capped_crowd w ticks coins.
pose G ticks coins := g ticks coins * gain q u (so_far ticks coins).
have G_ge0 ticks coins : 0 <= G ticks coins.
  by rewrite mulr_ge0 //; case/andP: (gain_rises q_ge0 q_lt1 u (so_far ticks coins)).
have little : mean (fun ticks coins => G ticks coins * capped w ticks coins) <= mean G * rate.
  rewrite /capped; case: ltnP => [within | _]; last by rewrite meanMr mulr0 mulr_ge0 ?mean_ge0.
  apply: le_trans (tick_adds_little (s := insubd h (h - w.+1)%N) G_ge0 _).
    by apply: ler_mean => ticks coins; rewrite ler_wpmul2l // le_minl lexx orbT.
  rewrite backE (subnSK within) => ticks ticks' coins coins' agree same; rewrite /G /so_far.
  rewrite (capped_crowd_reads_its_ticks agree same).
  by rewrite (reads_from_earlier (leq_subr _ _) reads agree same).
pose before ticks coins := g ticks coins * excess q u (so_far ticks coins).
apply: le_trans (le_trans (ler_add (lexx (mean before)) little) _).
  rewrite -meanD; apply: ler_mean => ticks coins; rewrite /capped_crowd big_ord_recr addrA /=.
  have := excess_is_convex q_ge0 q_lt1 u (so_far ticks coins) (capped_in w ticks coins).
  by move/(ler_wpmul2l (g_ge0 ticks coins))/le_trans; apply; rewrite /before /G; lra.
rewrite -meanMr -meanD -rateE; apply: ler_mean => ticks coins.
have := more_tosses_gain q_ge0 q_lt1 u k (so_far ticks coins).
by move/(ler_wpmul2l (g_ge0 ticks coins)); apply: le_trans; rewrite /before /G; lra.
Qed.

Lemma overflow_at_tick w poisson room : 0 < poisson <= room + 1 -> w%:R * rate
  <= poisson * (1 - q) ->
  mean (fun ticks coins =>
    g ticks coins * (injectiveb ticks && (room < crowd w load ticks coins h))%:R)
  <= poisson_overflow poisson room * mean g.
Proof.
move=> range light; apply: (overflow_by_excess q_ge0 q_lt1 (u := (w * k)%N)) => // [|||level].
- by rewrite natrM -mulrA rateE.
- exact: mean_ge0.
- by apply: ler_mean => ticks coins; rewrite ler_pimulr // lern1 leq_b1.
apply: le_trans (coins_vary_more w 0 _); rewrite -meanMr; apply: ler_mean => ticks coins.
rewrite -mulrA ler_wpmul2l // excess0;
  have := positive_partP (- level%:R + capped_crowd w ticks coins).
by case: andP => [[/injectiveP/(crowd_is_capped w coins)] | _] /=; lra.
Qed.
End Crowd.

(** Under a tentative load of at most [mean], a tentative item finds more than [room] taken with at
    most this [chance], but for ties. *)
Definition overflows_rarely (mean room chance : rational) :=
  forall n N M w (load : 'I_N -> {set 'I_n} -> 'I_n -> 'I_M -> rational) rate, (0 < M)%N ->
  (forall h U i coin, 0 <= load h U i coin <= 1) ->
  (forall h U, \sum_i expectation (load h U i) <= rate * h.+1%:R) ->
  0 <= rate -> w%:R * rate <= mean -> forall j (event : 'I_N -> {set 'I_n} -> pred 'I_M),
  let happens (ticks : {ffun 'I_n -> 'I_N}) := event (ticks j) (seen ticks (ticks j)) in
  \E_(ticks : {ffun 'I_n -> 'I_N}) \E_(coins : {ffun 'I_n -> 'I_M}) ((happens ticks (coins j))%:R
    * (injectiveb ticks && (room < crowd w load ticks coins (ticks j)))%:R)
  <= chance * \E_(ticks : {ffun 'I_n -> 'I_N}) \E_(coin : 'I_M) (happens ticks coin)%:R.

Lemma rare_by_chernoff mean room D : 0 < mean <= room -> 0 < D ->
  log_at_most D ((room - mean) ^+ 2 / (room + mean)) -> overflows_rarely mean room D^-1.
Proof.
move=> range D_gt0 log_D n N M w load rate M_gt0 load_in total rate_ge0 light j event /=.
rewrite ler_pdivl_mull // mulrC.
apply: le_trans (overflow_is_rare M_gt0 load_in total rate_ge0 light range
  (ltW D_gt0) log_D j event).
rewrite ler_pmul2r //; do 2!apply: ler_expectation => ?.
by rewrite ler_wpmul2l ?ler0n // ler_nat; case: injectiveb.
Qed.

Lemma rare_by_poisson mean room : 0 <= mean <= room ->
  overflows_rarely mean room (poisson_overflow (mean_above mean) room).
Proof.
move=> /[dup] range /andP[/mean_aboveP + _] n N M w load rate M_gt0 load_in total rate_ge0 light j
  event /=.
move: (mean_above _) => poisson above; have poisson_gt0 : 0 < poisson by lra.
have [k fine] := archimedean (rate * (poisson + 1) / (poisson - mean)).
have [q q_ge0 rateE] : exists2 q, 0 <= q & k.+1%:R * q = rate.
  by exists (rate / k.+1%:R); rewrite ?divr_ge0 ?ler0n // mulrC divfK ?pnatr_eq0.
have small : q * (poisson + 1) <= poisson - mean.
  rewrite -(@ler_pmul2l _ k.+1%:R) ?ltr0n // mulrA rateE mulrSr.
  by move: fine; rewrite ltr_pdivr_mulr; lra.
have q_lt1 : q < 1 by nra.
pose g h (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}) : rational :=
  (event h (seen ticks h) (coins j))%:R * (ticks j == h)%:R.
under [X in _ * X]eq_expectation do
  rewrite -(expectation_draw _ j (fun coin => (event _ _ coin)%:R)) ?card_ord //.
rewrite (expectation_by_tick j (fun ticks h => \E_(coins : {ffun 'I_n -> 'I_M})
  (event h (seen ticks h) (coins j))%:R)) mulr_sumr.
rewrite (expectation_by_tick j (fun ticks h => \E_(coins : {ffun 'I_n -> 'I_M})
  ((event h (seen ticks h) (coins j))%:R
   * (injectiveb ticks && (room < crowd w load ticks coins h))%:R))); apply: ler_sum => h _.
under [X in _ <= _ * X]eq_expectation do rewrite -expectationMr.
apply: le_trans (overflow_at_tick M_gt0 load_in total rate_ge0 (h := h) (g := g h) (w := w)
  q_ge0 q_lt1 rateE _ _ _ _); try lra.
- by apply: ler_expectation => ticks; rewrite -expectationMr; apply: ler_expectation => coins;
    rewrite mulrAC.
- by move=> ticks coins; rewrite mulr_ge0 ?ler0n.
move=> ticks ticks' coins coins' agree same; rewrite /g -(agree_seen agree) // -(agree_at j agree).
by case: eqP => [here | _]; rewrite ?mulr0 // same ?here.
Qed.
