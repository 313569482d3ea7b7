(** Two choices of the parameters of PackingValue.v: one that computes, and one that gives the
    paper's Theorem 6. *)
From Tempsec Require Import Model Roots Feasibility Benchmarks Order Optimum CurveModel Curves.
From Tempsec Require Import PackingBounds PackingModel OptionsModel Logarithms OneOption.
From Tempsec Require Import Computed PackingValue.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** For R = B/g, take D = dB and s = 3ε(1 + g)/(10(1 - ε)). *)
Section PapersEpsilon.
Variables (g B : rational) (d : nat) (epsilon L : rational).
Hypotheses (g_gt0 : 0 < g) (B_ge1 : 1 <= B) (d_ge1 : 1 <= d%:R :> rational).
Hypotheses (epsilon_in : 0 <= epsilon < 1) (log_dB : log_at_most (d%:R * B) L).
Hypothesis large : 6 * (1 + L) <= epsilon ^+ 2 * B.

Lemma papers_B_is_large : [/\ 2 <= B, 0 <= L & epsilon ^+ 2 * B <= epsilon * B].
Proof.
have B_le : 0 <= B - epsilon * B by nra.
have := mulr_ge0 (andP epsilon_in).1 B_le.
have dB_ge : B <= d%:R * B by nra.
have := log_of_2_ge (log_at_most_mul (ler0n _ 2) log_dB log_2); rewrite /log_2_above => ? ?.
by have := log_of_2_ge log_dB; split; lra.
Qed.

Lemma papers_overflow_is_rare : L <= overflow_exponent B ((1 - epsilon) * B * 1).
Proof.
have [B_ge2 L_ge0 squared] := papers_B_is_large; rewrite ler_pdivl_mulr; last nra.
have B_ge0 : 0 <= B by lra.
have below : epsilon * B <= B by nra.
have := mulr_ge0 (mulr_ge0 L_ge0 B_ge0) (andP epsilon_in).1.
by have := ler_wpmul2r B_ge0 large; have := mulr_ge0 L_ge0 B_ge0; lra.
Qed.

Variable s : rational.
Hypothesis sE : s * (1 - epsilon) = 3 / 10 * epsilon * (1 + g).

Lemma papers_noise_is_small : 2 * L / ((1 - epsilon) * (B / g)) <= s ^+ 2.
Proof.
rewrite [(1 - epsilon) * _]mulrA invf_div mulrA.
have [_ L_ge0 _] := papers_B_is_large; have rest_gt0 : 0 < 1 - epsilon by lra.
rewrite ler_pdivr_mulr -1?(ler_pmul2r rest_gt0); last by apply: mulr_gt0; lra.
have : 6 * L * (4 * g) <= epsilon ^+ 2 * B * (1 + g) ^+ 2.
  by apply: ler_pmul; have := sqr_ge0 (1 - g); lra.
have g_L := mulr_ge0 (ltW g_gt0) L_ge0; have := mulr_ge0 g_L (andP epsilon_in).1.
by have /= := congr1 (fun x => x ^+ 2 * B) sE; lra.
Qed.

Lemma papers_loss_is_small : 0 <= s ->
  1 - 5 / 3 * epsilon * (1 + g) <= (1 - epsilon) * (1 - B^-1) * (1 - 2 * s).
Proof.
move=> s_ge0; have [_ L_ge0 _] := papers_B_is_large; have B_gt0 : 0 < B by lra.
have inverse_ge0 : 0 <= B^-1 by rewrite invr_ge0 ltW.
have : 6 / B <= epsilon ^+ 2 by rewrite (ler_pdivr_mulr _ _ B_gt0); lra.
have [epsilon_ge0 rest_ge0] : 0 <= epsilon /\ 0 <= 1 - epsilon by lra.
move/(ler_wpmul2l rest_ge0); have := mulr_ge0 epsilon_ge0 (sqr_ge0 (1 - 2 * epsilon)).
have := mulr_ge0 (mulr_ge0 s_ge0 rest_ge0) inverse_ge0.
by have := mulr_ge0 epsilon_ge0 (ltW g_gt0); lra.
Qed.

Lemma papers_ratio_is_below_a_bound gamma least : 0 < gamma -> 0 < least ->
  least * (1 + gamma) = 1 - 5 / 3 * epsilon * (1 + g) ->
  exists2 ratio, least <= ratio & is_packing_bound gamma B (B / g) d epsilon 1 ratio.
Proof.
move=> gamma_gt0 positive leastE; have [B_ge2 L_ge0 squared] := papers_B_is_large.
have s_ge0 : 0 <= s.
  have := mulr_ge0 (andP epsilon_in).1 (ltW g_gt0); move: sE epsilon_in; clear; nra.
exists ((1 - epsilon) * (1 - B^-1) * (1 - 2 * s) / (gamma * ceil (1 / gamma))).
  have /andP[? turns] := whole_turns_span gamma_gt0; rewrite ler_pdivl_mulr; last lra.
  by have := papers_loss_is_small s_ge0; have := ler_wpmul2l (ltW positive) turns; lra.
have dB_ge : d%:R + 1 <= d%:R * B by nra.
exists (d%:R * B), L, s; split; first lra.
- by split; [lra | apply: log_at_most_le log_dB (lexx _) papers_overflow_is_rare].
- by apply: log_at_most_le log_dB _ (lexx _); rewrite mulrSr.
- exact: conj s_ge0 papers_noise_is_small.
- by rewrite (invfM d%:R) mulVKf; lra.
Qed.
End PapersEpsilon.

Lemma uniform_has_rush_1 gamma : has_rush id gamma 1.
Proof. by move=> u v; rewrite mul1r. Qed.

Section Options.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variable epsilon : rational.
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis solver : exact_solver_with_options offer owner (map fst (capacities ++ budgets)) solve.
Hypothesis epsilon_in : 0 <= epsilon < 1.

Notation relaxation := (relaxation_with_options offer owner gamma capacities budgets).
Notation earned T F := (expected_value_with_options offer owner T (fun arrivals =>
  scale_packing arrivals (resources_under F gamma capacities budgets) epsilon solve)).
Let gamma_gt0 := packing_gamma problem.

Theorem packing_ratio_is_earned T F R rush :
  fit_so_often offer R (supplies gamma^-1 capacities budgets) ->
  is_quantile T F -> has_rush T gamma rush -> 0 < rush -> (budgets != [::] -> 1 <= rush) ->
  competitive_with_coins offer (packing_ratio gamma B R d epsilon rush) relaxation (earned T F).
Proof.
move=> plenty quantiles rushes rush_gt0 whole.
apply: (competitive_on_fine_grids problem solver epsilon_in plenty quantiles rush_gt0) => _.
exact: (packing_ratio_earns problem solver epsilon_in plenty quantiles rushes).
Qed.

Theorem packing_ratio_is_earned_on_a_curve R curve rush :
  fit_so_often offer R (supplies gamma^-1 capacities budgets) -> is_curve curve ->
  window_mass curve gamma <= rush * gamma -> (budgets != [::] -> 1 <= rush) ->
  competitive_with_coins offer (packing_ratio gamma B R d epsilon rush) relaxation
    (earned (quantile curve) (cdf curve)).
Proof.
move=> plenty drawn busiest; apply: (packing_ratio_is_earned plenty (curve_has_quantiles drawn)).
  by move=> u v u_in v_in /(within_window_mass drawn u_in v_in); lra.
by rewrite -(pmulr_lgt0 _ gamma_gt0) (lt_le_trans (window_mass_gt0 drawn gamma_gt0)).
Qed.
End Options.

Section Corollaries.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variable epsilon : rational.
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem item gamma capacities budgets B d.

Notation setting F := (resources_under F gamma capacities budgets).
Notation relaxation := (relaxation_with_budgets item gamma capacities budgets).
Notation earned T F := (expected_value_with_coins_under item T
  (fun arrivals => scale_packing arrivals (setting F) epsilon solve)).
Let gamma_gt0 := packing_gamma problem.

Lemma budgets_relax T F : is_quantile T F -> relaxes item T (setting F) relaxation.
Proof.
move=> quantiles N ticks taken; have items := packing_items problem.
have demands j : no_negative_demand (item j) by case/and3P: (items j).
have sizes : all (fun entry => 0 <= entry.2) (capacities ++ budgets).
  by apply: sub_all (packing_sizes problem) => ? /ltW.
move/feasible_choice => /(_ sizes demands) fits.
have on_time := arrived_on_time item quantiles ticks.
split=> [j | resource size]; first by rewrite /indicator; case: (_ \in _); lra.
have -> : \sum_j indicator taken j * use resource (item j)
    = \sum_(c <- [seq arrived_under item T ticks j | j in taken]) use resource c.
  by rewrite -sum_indicator; apply: eq_bigr => j _; rewrite arrivedE.
rewrite mem_cat => /orP[/mapP[[name limit] listed [-> ->]] | listed].
  have {}listed : (name, limit) \in capacities ++ budgets by rewrite mem_cat listed.
  rewrite /ceil -mulNr; apply: (@total_use_is_bounded (setting F)) => //.
  - exact: (allP sizes _ listed).
  - by apply/allP => _ /mapP[j _ ->]; rewrite arrivedE; apply: demands.
  - by apply/allP => _ /mapP[j _ ->]; rewrite on_time arrivedE; case/and3P: (items j).
apply: le_trans (fits 1 resource size _); last by rewrite mem_cat listed orbT.
rewrite [leRHS]big_mkcond !big_image; apply: ler_sum => j _.
by rewrite /is_held (map_f fst listed); case/andP: (on_time j) => _ ->.
Qed.

Lemma plenty_for g : gamma <= g -> (budgets != [::] -> 1 <= g) ->
  fit_so_often item (B / g) (supplies gamma^-1 capacities budgets).
Proof.
move=> longer whole; have [B_gt0 small] := packing_B problem.
have g_gt0 := lt_le_trans gamma_gt0 longer; split=> [|j]; first exact: divr_gt0.
have slower entry (turns : rational) : entry \in capacities ++ budgets -> g^-1 <= turns ->
    B / g * use entry.1 (item j) <= turns * entry.2.
  move=> listed more; have /ltW size_ge0 := allP (packing_sizes problem) _ listed.
  apply: le_trans (ler_wpmul2r size_ge0 more).
  by rewrite mulrAC mulrC ler_pmul2l ?invr_gt0 // (allP (small j)).
rewrite all_cat all_map; apply/andP; split; apply/allP => entry listed /=.
  by rewrite slower ?mem_cat ?listed // lef_pinv.
rewrite -[leRHS]mul1r slower ?mem_cat ?listed ?orbT // invf_le1 // whole //.
by apply: contraTneq listed => ->.
Qed.

Hypothesis solver : exact_solver item (map fst (capacities ++ budgets)) solve.
Hypothesis epsilon_in : 0 <= epsilon < 1.

Theorem packing_earns T F R rush ratio N M x :
  fit_so_often item R (supplies gamma^-1 capacities budgets) ->
  is_quantile T F -> has_rush T gamma rush -> 0 < rush -> (budgets != [::] -> 1 <= rush) ->
  is_packing_bound gamma B R d epsilon rush ratio -> (0 < N)%N -> (0 < M)%N -> relaxation x ->
  ratio * worth item x - (n%:R ^+ 2 / N%:R + n%:R / M%:R) * (\sum_j Contract.value (item j))
  <= earned T F N M.
Proof.
move=> plenty quantiles rushes ? ? ? ? ? /relaxation_alone; rewrite -expected_value_alone.
exact: (options_earn problem (exact_solver_alone solver) epsilon_in plenty quantiles rushes).
Qed.

Theorem packing_ratio_earns_alone T F R rush N M x :
  fit_so_often item R (supplies gamma^-1 capacities budgets) ->
  is_quantile T F -> has_rush T gamma rush -> 0 < rush -> (budgets != [::] -> 1 <= rush) ->
  (0 < N)%N -> (0 < M)%N -> relaxation x ->
  (packing_ratio gamma B R d epsilon rush - N%:R^-1) * worth item x
  - (n%:R ^+ 2 / N%:R + n%:R / M%:R) * (\sum_j Contract.value (item j)) <= earned T F N M.
Proof.
move=> plenty quantiles rushes ? ? ? ? /relaxation_alone; rewrite -expected_value_alone.
exact: (packing_ratio_earns problem (exact_solver_alone solver) epsilon_in plenty quantiles rushes).
Qed.

(** For every ε that is at least the paper's √(6(1 + ln d + ln B)/B). *)
Variable L : rational.
Hypotheses (B_ge1 : 1 <= B) (log_dB : log_at_most (d%:R * B) L).
Hypothesis papers_epsilon : 6 * (1 + L) / B <= epsilon ^+ 2.
Notation earns_of_OPT ratio :=
  (competitive_with_coins_against (expected_optimum item (setting id)) ratio (earned id id)).

Lemma papers_epsilon_earns g ratio : gamma <= g -> (budgets != [::] -> 1 <= g) ->
  ratio * (1 + gamma) = 1 - 5 / 3 * epsilon * (1 + g) -> earns_of_OPT ratio.
Proof.
move=> longer whole ratioE; have := papers_epsilon.
rewrite (ler_pdivr_mulr _ _ (packing_B problem).1) => large.
suff earns : competitive_with_coins item ratio relaxation (earned id id).
  move=> loss /earns[N0 fine]; exists N0.+1 => N M N_ge /ltnW M_ge.
  apply: (share_of_optimum (budgets_relax uniform_is_quantile)) => [|x]; first by case: N N_ge.
  exact: fine (ltnW N_ge) M_ge.
apply: competitive_alone.
apply: (options_are_competitive problem (exact_solver_alone solver) epsilon_in
  (plenty_for longer whole) uniform_is_quantile (@uniform_has_rush_1 _)) => // positive.
have d_ge1 : 1 <= d%:R :> rational by rewrite ler1n (packing_d problem).1.
apply: (papers_ratio_is_below_a_bound (lt_le_trans gamma_gt0 longer) B_ge1 d_ge1 epsilon_in log_dB
          large (divfK _ _) gamma_gt0 positive ratioE).
lra.
Qed.

Theorem theorem_6 : budgets = [::] -> earns_of_OPT (1 / (1 + gamma) - 5 / 3 * epsilon).
Proof.
move=> none; apply: (papers_epsilon_earns (lexx _)); first by rewrite none.
by rewrite mulrBl divfK //; have := gamma_gt0; lra.
Qed.

Theorem theorem_6_with_budgets : gamma <= 1 -> earns_of_OPT ((1 - 10 / 3 * epsilon) / (1 + gamma)).
Proof. by move/papers_epsilon_earns; apply=> //; rewrite divfK; have := gamma_gt0; lra. Qed.
End Corollaries.
