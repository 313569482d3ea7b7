(** What Algorithm 2 earns. The LPs of the items seen are worth nearly their share of OPT*
    (Thinning.v), and each item is accepted nearly as often as its LP asks (Acceptance.v). *)
From Tempsec Require Import Model Expectation Feasibility Order.
From Tempsec Require Import PackingBounds PackingModel PackingRuns Logarithms Backward Overflow.
From Tempsec Require Import OptionsModel SmallErrors Kept Thinning Crowd Acceptance Computed.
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
Proof. by apply: supplies_gt0 (packing_sizes problem); rewrite invr_gt0. Qed.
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

Let has_shares x : relaxation x -> shares x. Proof. by case=> -[]. Qed.

Lemma worth_ge0 x : relaxation x -> 0 <= worth offer x.
Proof. by case/(worth_in_range value_ge0 has_shares)/andP. Qed.

Let shrink_in : 0 <= shrink <= 1 - epsilon.
Proof.
by have := whole_turns_span gamma_gt0 => ?; rewrite ler_pdivl_mulr ?ler_pdivr_mulr ?ler_pemulr; lra.
Qed.

Lemma shrunk_packs x : relaxation x ->
  packs owner totals (demand offer R) setT ((1 - epsilon) * R) (fun j => shrink * x j).
Proof.
case=> -[x_shares fits] once; have turns := whole_turns_span gamma_gt0.
have /andP[shrink_ge0 shrink_le] := shrink_in.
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

Let error N M := (n%:R ^+ 2 / N%:R + m%:R / M%:R) * \sum_j Contract.value (offer j).
Let planned_gt0 : 0 < (1 - epsilon) * R. Proof. by apply: mulr_gt0 plenty.1; lra. Qed.

Lemma options_earn_what_is_kept chance kept N M x : 0 <= chance -> d%:R * chance <= 1 ->
  overflows_rarely ((1 - epsilon) * B * rush) (B - 1) chance ->
  keeps_on_average N ((1 - epsilon) * R) d kept -> (0 < N)%N -> (0 < M)%N -> relaxation x ->
  shrink * (1 - d%:R * chance) * kept * worth offer x - error N M <= earned N M.
Proof.
move=> chance_ge0 small rarely keeps N_gt0 M_gt0 relaxed; rewrite /error.
have [y [best solves ->]] := earnedE N M; have rest_gt0 : 0 < 1 - epsilon by lra.
set total := (X in _ <= X); have y_solves h U := (best h U).1.
pose share j := \E_(ticks : {ffun 'I_n -> 'I_N})
  y (ticks (owner j)) (seen ticks (ticks (owner j))) j.
have : kept * (\sum_j shrink * x j * value j) <= \sum_j share j * value j.
  apply: (tentative_value_ge (demand_shares totals_gt0 plenty (packing_items problem))
            (shrunk_packs relaxed) planned_gt0 _ (packing_d problem).1 value_ge0) keeps => //.
  - by move=> j; rewrite size_of_rows // names_of_supplies (packing_d problem).2.
  - by move=> h U; case: (y_solves h U).
  - by move=> h U z; rewrite mulrA => /packsE /(best h U).2.
under eq_bigr do rewrite -mulrA.
have fits_ge0 : 0 <= 1 - d%:R * chance by lra.
rewrite -mulr_sumr -/(worth offer x) -/shrink => /(ler_wpmul2l fits_ge0).
suff : \sum_j ((1 - d%:R * chance) * share j - (n%:R ^+ 2 / N%:R + m%:R / M%:R)) * value j <= total.
  under eq_bigr do rewrite [_ * value _]mulrBl -[_ * share _ * _]mulrA.
  by rewrite sumrB -!mulr_sumr; lra.
apply: ler_sum => j _; rewrite ler_wpmul2r //.
by apply: (chance_packed_ge problem quantiles rushes N_gt0 M_gt0 y_solves solves) => //; lra.
Qed.

Lemma earned_ge0 N M : 0 <= earned N M.
Proof.
have [y [_ _ ->]] := earnedE N M.
by rewrite sumr_ge0 // => j _; rewrite mulr_ge0 //; do 2!apply: expectation_ge0 => ?.
Qed.

Definition earns_on_grids ratio := forall N M x, (0 < N)%N -> (0 < M)%N -> relaxation x ->
  (ratio - N%:R^-1) * worth offer x - error N M <= earned N M.

Lemma competitive_on_fine_grids ratio : (0 < ratio -> earns_on_grids ratio) ->
  competitive_with_coins offer ratio relaxation earned.
Proof.
move=> gives; apply: (competitive_up_to_errors value_ge0 has_shares earned_ge0) => /gives earns.
split=> [|loss /(error_falls_below (1 + n%:R ^+ 2 + m%:R))[N0 N0_gt0 /(_ N0 (leqnn _)) small]].
  apply: supplies_have_equal_shares (packing_sizes problem).
  by have := whole_turns_span gamma_gt0; move: (ceil _) gamma_gt0; clear; nra.
exists N0 => N M x N_ge M_ge relaxed.
apply: le_trans (earns N M x (leq_trans N0_gt0 N_ge) (leq_trans N0_gt0 M_ge) relaxed).
have finer K : (N0 <= K)%N -> 0 <= (K%:R^-1 : rational) <= N0%:R^-1.
  by move=> large; rewrite invr_ge0 ler0n lef_pinv ?posrE ?ltr0n ?ler_nat // (leq_trans _ large).
have [/andP[step_ge0 N_fine] /andP[_ M_fine]] := (finer N N_ge, finer M M_ge).
have /andP[ge0 le_total] := worth_in_range value_ge0 has_shares relaxed.
have : N%:R^-1 + n%:R ^+ 2 / N%:R + m%:R / M%:R <= loss.
  by have := ler_wpmul2l (sqr_ge0 n%:R) N_fine; have := ler_wpmul2l (ler0n _ m) M_fine; lra.
by move/(ler_wpmul2r (le_trans ge0 le_total)); have := ler_wpmul2l step_ge0 le_total;
  rewrite /error; lra.
Qed.

Let load_gt0 : 0 < (1 - epsilon) * B * rush.
Proof. by rewrite !mulr_gt0 //; lra. Qed.

Theorem options_earn ratio N M x :
  is_packing_bound gamma B R d epsilon rush ratio -> (0 < N)%N -> (0 < M)%N -> relaxation x ->
  ratio * worth offer x - error N M <= earned N M.
Proof.
move=> [D [L [s [margin [D_large log_D] log_d root ->]]]] N_gt0.
have D_gt0 : 0 < D by apply: lt_le_trans D_large; rewrite ltr0n (packing_d problem).1.
apply: options_earn_what_is_kept (average_by_chernoff N_gt0 planned_gt0 log_d root) N_gt0.
- by rewrite invr_ge0 ltW.
- by rewrite ler_pdivr_mulr // mul1r.
- by apply: rare_by_chernoff; rewrite ?load_gt0.
Qed.

Lemma options_are_competitive ratio :
  (0 < ratio -> exists2 more, ratio <= more & is_packing_bound gamma B R d epsilon rush more) ->
  competitive_with_coins offer ratio relaxation earned.
Proof.
move=> gives; apply: competitive_on_fine_grids => /gives[more below bound].
move=> N M x N_gt0 M_gt0 relaxed; apply: le_trans (options_earn bound N_gt0 M_gt0 relaxed).
by rewrite ler_add2r ler_wpmul2r ?worth_ge0 // ler_subl_addr ler_paddr ?invr_ge0.
Qed.

Theorem packing_ratio_earns : earns_on_grids (packing_ratio gamma B R d epsilon rush).
Proof.
move=> N M x N_gt0 M_gt0 relaxed; have step_ge0 : 0 <= N%:R^-1 :> rational by rewrite invr_ge0.
have trivial : (0 - N%:R^-1) * worth offer x - error N M <= earned N M.
  have : 0 <= error N M 
    by apply: mulr_ge0; [rewrite addr_ge0 // divr_ge0 // sqr_ge0 | apply: sumr_ge0 => j _;
      apply: value_ge0].
  by have := earned_ge0 N M; have := mulr_ge0 step_ge0 (worth_ge0 relaxed); lra.
rewrite /packing_ratio; case: (lerP (B - 1)) => [_ // | /ltW margin].
have [] := overflow_chance_is_above d load_gt0 margin.
move: (overflow_chance _ _ _) => chance chance_ge0 rarely; case: (ltrP 1) => [_ // | small].
have keeps := kept_share_is_kept (d := d) N_gt0 planned_gt0.
apply: le_trans (options_earn_what_is_kept chance_ge0 small rarely keeps N_gt0 M_gt0 relaxed).
rewrite ler_add2r ler_wpmul2r ?worth_ge0 // -/shrink [leRHS]mulrBr ler_sub // ler_pimull //.
by have := mulr_ge0 (ler0n _ d) chance_ge0; move: (shrink) shrink_in epsilon_in small; clear; nra.
Qed.
End PackingValue.
