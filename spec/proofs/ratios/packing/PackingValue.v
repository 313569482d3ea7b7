(** What Algorithm 2 earns. The LPs of the items seen are worth nearly their share of OPT*
    (Thinning.v), and each item is accepted nearly as often as its LP asks (Acceptance.v). *)
From Tempsec Require Import Model Expectation Feasibility Order.
From Tempsec Require Import PackingBounds PackingModel PackingRuns Logarithms Backward Overflow.
From Tempsec Require Import OptionsModel Thinning Acceptance.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section PackingValue.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).
Variables (T F : rational -> rational) (gamma rush : rational).
Variables (capacities budgets : seq (text * rational)) (B R : rational) (d : nat).
Variable epsilon : rational.
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Notation totals := (supplies gamma^-1 capacities budgets).
Notation relaxation := (relaxation_with_options offer owner gamma capacities budgets).
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis solver : exact_solver_with_options offer owner (map fst (capacities ++ budgets)) solve.
Hypothesis epsilon_in : 0 <= epsilon < 1.
Hypothesis plenty : fit_so_often offer R totals.
Hypotheses (quantiles : is_quantile T F) (rushes : has_rush T gamma rush).
Hypotheses (rush_gt0 : 0 < rush) (budgets_rush : budgets != [::] -> 1 <= rush).

Let earned := expected_value_with_options offer owner T (fun arrivals =>
  scale_packing arrivals (resources_under F gamma capacities budgets) epsilon solve).
Let value j := Contract.value (offer j).
Let value_ge0 j : 0 <= value j. Proof. by have /and3P[] := packing_items problem j. Qed.
Let gamma_gt0 : 0 < gamma. Proof. exact: packing_gamma problem. Qed.
Let B_gt0 : 0 < B. Proof. exact: (packing_B problem).1. Qed.
Let shrink := (1 - epsilon) / (gamma * ceil (1 / gamma)).

Let totals_gt0 : all (fun entry => 0 < entry.2) totals.
Proof.
have := packing_sizes problem; rewrite !all_cat all_map => /andP[+ ->]; rewrite andbT.
by apply: sub_all => entry /= ?; rewrite mulr_gt0 ?invr_gt0.
Qed.
Let packsE := packsE totals_gt0 plenty.

(** What the solver answers at each tick, for each set of items seen. *)
Lemma earnedE N M : exists y : 'I_N -> {set 'I_n} -> 'I_m -> rational,
  [/\ forall h U,
      is_optimum_with_options offer owner U (scaled (time h * (1 - epsilon)) totals) (y h U),
    forall ticks (coins : {ffun 'I_n -> 'I_M}) c,
      solved_share offer owner T gamma epsilon capacities budgets solve ticks coins c
      = solution y ticks (owner c) c
    & earned N M = \sum_c (\E_(ticks : {ffun 'I_n -> 'I_N}) \E_(coins : {ffun 'I_n -> 'I_M})
        (is_packed offer owner T F gamma epsilon capacities budgets solve ticks coins
           (solution y ticks) c)%:R) * value c].
Proof.
have [answer answers] := solver; have rest_gt0 : 0 < 1 - epsilon by lra.
pose sizes (h : 'I_N) := scaled (time h * (1 - epsilon)) totals; pose y h := answer (sizes h).
have named h : map fst (sizes h) = map fst (capacities ++ budgets).
  by rewrite names_of_scaled names_of_supplies.
have positive h : all (fun entry => 0 < entry.2) (sizes h).
  by rewrite all_map; apply: sub_all totals_gt0 => entry /= ?; rewrite 2?mulr_gt0 ?time_gt0.
have {}answers h := answers _ (named h) (positive h).
have y_shares h U : shares (y h U) by case: ((answers h).1 U) => -[[]].
exists y; set solves := forall ticks coins c, _.
have answered : solves.
  move=> ticks coins c; rewrite /solved_share (answers _).2 ?mem_rcons ?mem_head //.
  by rewrite rcons_uniq mem_filter before_irreflexive filter_uniq // order_uniq.
split=> [h | // |]; first exact: (answers h).1.
under eq_bigr do rewrite -expectationMr.
rewrite -expectation_sum; apply: eq_expectation => ticks; under eq_bigr do rewrite -expectationMr.
rewrite -expectation_sum; apply: eq_expectation => coins.
have solved j : shares (solution y ticks j) by apply: y_shares.
rewrite (value_of_packing problem quantiles solved (answered ticks coins)) big_mkcond.
by apply: eq_bigr => c _; rewrite mulr_natl mulrb.
Qed.

Lemma worth_ge0 x : relaxation x -> 0 <= worth offer x.
Proof.
case=> -[x_shares _] _; apply: sumr_ge0 => j _.
by case/andP: (x_shares j) => ? _; apply: mulr_ge0 (value_ge0 j).
Qed.

Lemma shrunk_packs x : relaxation x ->
  packs owner totals (demand offer R) setT ((1 - epsilon) * R) (fun j => shrink * x j).
Proof.
case=> -[x_shares fits] once; have turns := whole_turns_span gamma_gt0.
have /andP[shrink_ge0 shrink_le] : 0 <= shrink <= 1 - epsilon.
  by rewrite ler_pdivl_mulr ?ler_pdivr_mulr ?ler_pemulr; lra.
apply/packsE; split=> [|i|j]; rewrite ?inE //; last first.
  by rewrite -mulr_sumr (le_trans (ler_wpmul2l shrink_ge0 (once i))) //; lra.
split=> [j | _ _ /mapP[entry listed [-> ->]]].
  by have := x_shares j; move: (shrink) shrink_ge0 shrink_le epsilon_in; clear; nra.
under eq_bigr do rewrite -mulrA.
have /ltW size_ge0 := allP totals_gt0 _ listed.
rewrite -mulr_sumr; move: listed; rewrite mem_cat => /orP[/mapP[held listed ->] | listed] /=.
  apply: le_trans (ler_wpmul2l shrink_ge0 (fits _ (ceil (1 / gamma) * held.2) _)) _.
    by rewrite mem_cat (map_f (fun entry => (entry.1, ceil (1 / gamma) * entry.2))).
  by rewrite /shrink invfM -!mulrA mulKf //; move: (ceil _) turns gamma_gt0; clear; nra.
apply: le_trans (ler_wpmul2r size_ge0 shrink_le); rewrite ler_wpmul2l // fits //.
by rewrite -surjective_pairing mem_cat listed orbT.
Qed.

Theorem options_earn ratio N M x :
  is_packing_bound gamma B R d epsilon rush ratio -> (0 < N)%N -> (0 < M)%N -> relaxation x ->
  ratio * worth offer x - (n%:R ^+ 2 / N%:R + m%:R / M%:R) * (\sum_j Contract.value (offer j))
  <= earned N M.
Proof.
move=> [D [L [s [margin [D_large log_D] log_d [s_ge0 s_large] ->]]]] N_gt0 M_gt0 relaxed.
have [y [best solves ->]] := earnedE N M; have rest_gt0 : 0 < 1 - epsilon by lra.
set total := (X in _ <= X); have y_solves h U := (best h U).1.
have y_packs h U : packs owner totals (demand offer R) U (time h * ((1 - epsilon) * R)) (y h U).
  by rewrite mulrA; apply/packsE.
pose share j := \E_(ticks : {ffun 'I_n -> 'I_N})
  y (ticks (owner j)) (seen ticks (ticks (owner j))) j.
have : (1 - 2 * s) * (\sum_j shrink * x j * value j) <= \sum_j share j * value j.
  apply: (tentative_value_ge (demand_shares totals_gt0 plenty (packing_items problem))
            (shrunk_packs relaxed) _ _ (packing_d problem).1 log_d value_ge0 y_packs) => //.
  - exact: mulr_gt0 plenty.1.
  - by move=> j; rewrite size_of_rows // names_of_supplies (packing_d problem).2.
  - by move=> h U z; rewrite mulrA => /packsE /(best h U).2.
under eq_bigr do rewrite -mulrA.
have fits_ge0 : 0 <= 1 - d%:R / D.
  rewrite subr_ge0 ler_pdivr_mulr ?mul1r // (lt_le_trans _ D_large) //.
  by rewrite ltr0n (packing_d problem).1.
rewrite -mulr_sumr -/(worth offer x) -/shrink => /(ler_wpmul2l fits_ge0).
suff : \sum_j ((1 - d%:R / D) * share j - (n%:R ^+ 2 / N%:R + m%:R / M%:R)) * value j <= total.
  under eq_bigr do rewrite mulrBl -mulrA.
  by rewrite sumrB -!mulr_sumr; lra.
apply: ler_sum => j _; rewrite ler_wpmul2r //.
by apply: (chance_packed_ge problem quantiles rushes N_gt0 M_gt0 y_solves solves) => //; lra.
Qed.

Lemma equal_shares_fit : 1 <= B -> relaxation (fun=> m.+1%:R^-1).
Proof.
move=> B_ge1; have [k [turnsE + _]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
move=> /(lt_le_trans (divr_gt0 ltr01 gamma_gt0)).
rewrite ltr0n -(ler1n [numDomainType of rational]) -turnsE => turns.
split=> [|j]; last first.
  rewrite sumr_const -(mulr_natl m.+1%:R^-1) ler_pdivr_mulr ?ltr0n // mul1r ler_nat leqW //.
  by rewrite (leq_trans (max_card _)) ?card_ord.
split=> [j | resource size supplied]; first by rewrite invr_ge0 invf_le1 ?ltr0n ?ler1n ?ler0n.
have [limit listed enough] :
    exists2 limit, (resource, limit) \in capacities ++ budgets & limit <= size.
  move: supplied; rewrite mem_cat => /orP[/mapP[[name limit] listed [-> ->]] | listed].
    have {}listed : (name, limit) \in capacities ++ budgets by rewrite mem_cat listed.
    by exists limit; rewrite // ler_pmull // (allP (packing_sizes problem) _ listed).
  by exists size; rewrite // mem_cat listed orbT.
apply: le_trans enough; have /ltW /= limit_ge0 := allP (packing_sizes problem) _ listed.
rewrite -mulr_sumr ler_pdivr_mull ?ltr0n // mulr_natl mulrSr ler_paddr //.
rewrite -[m in leRHS]card_ord -sumr_const; apply: ler_sum => j _.
apply: le_trans (allP ((packing_B problem).2 j) _ listed); rewrite ler_pemull // use_ge0 //.
by case/and3P: (packing_items problem j).
Qed.

Lemma earned_ge0 N M : 0 <= earned N M.
Proof.
have [y [_ _ ->]] := earnedE N M.
by rewrite sumr_ge0 // => j _; rewrite mulr_ge0 //; do 2!apply: expectation_ge0 => ?.
Qed.

(** The error is a share of the total value, which is at most m + 1 times OPT*. *)
Lemma options_are_competitive ratio :
  (0 < ratio -> exists2 more, ratio <= more & is_packing_bound gamma B R d epsilon rush more) ->
  competitive_with_coins offer ratio relaxation earned.
Proof.
move=> gives loss loss_gt0; have [small | large] := lerP ratio loss.
  by exists 0%N => N M x _ _ /worth_ge0; have := earned_ge0 N M; nra.
have [more below {}gives] := gives (lt_trans loss_gt0 large).
have B_ge1 : 1 <= B.
  have [? [? [? [+ _ _ _ _]]]] := gives; suff : 0 < (1 - epsilon) * B * rush by lra.
  by rewrite !mulr_gt0 //; lra.
have [N0 fine] := archimedean (m.+1%:R * (n%:R ^+ 2 + m%:R) / loss).
exists N0.+1 => N M x N_ge M_ge relaxed; pose total := \sum_j Contract.value (offer j).
wlog rich : x relaxed / total / m.+1%:R <= worth offer x.
  have equalE : worth offer (fun=> m.+1%:R^-1) = total / m.+1%:R by rewrite /worth -mulr_sumr mulrC.
  move=> claim; have [|/ltW poor] := lerP (total / m.+1%:R) (worth offer x); first exact: claim.
  by apply: le_trans (claim _ (equal_shares_fit B_ge1) _); rewrite equalE // ler_wpmul2l //; lra.
have [N_gt0 M_gt0] := (leq_ltn_trans (leq0n _) N_ge, leq_ltn_trans (leq0n _) M_ge).
apply: le_trans (options_earn gives N_gt0 M_gt0 relaxed).
rewrite -/total; set error := _ + m%:R / _.
have error_ge0 : 0 <= error by rewrite addr_ge0 // divr_ge0 // sqr_ge0.
have : error * m.+1%:R <= loss.
  have : error <= (n%:R ^+ 2 + m%:R) / N0.+1%:R.
    by rewrite mulrDl ler_add // ler_wpmul2l ?sqr_ge0 // lef_pinv ?posrE ?ltr0n // ler_nat.
  move=> /(ler_wpmul2r (ler0n _ m.+1)) /le_trans; apply; rewrite mulrAC ler_pdivr_mulr ?ltr0n //.
  by move: fine; rewrite ltr_pdivr_mulr // [N0.+1%:R]mulrSr; lra.
move: rich (worth_ge0 relaxed); rewrite ler_pdivr_mulr ?ltr0n // => /(ler_wpmul2l error_ge0) + ge0.
by move=> + /(ler_wpmul2r ge0); have := ler_wpmul2r ge0 below; lra.
Qed.
End PackingValue.
