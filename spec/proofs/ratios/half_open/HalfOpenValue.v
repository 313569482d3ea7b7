(** Every ratio for closed intervals carries over to half-open ones. The means differ by little
    (Touching.v), and a solution of the half-open relaxation can be scaled down to a closed one. *)
From Tempsec Require Import Model Expectation Feasibility Runs Order Optimum SmallErrors.
From Tempsec Require Import PackingModel OptionsModel OneOption HalfOpenModel Touching.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma half_open_factorP gamma : 0 < gamma ->
  [/\ 0 < half_open_turns gamma, 0 < half_open_factor gamma <= 1
    & half_open_factor gamma * half_open_turns gamma = ceil (1 / gamma)].
Proof.
move=> /(divr_gt0 ltr01) positive; rewrite /half_open_factor /half_open_turns.
have [[k [-> _ high]] [l [-> above low]]] := (floorP (ltW positive), ceilP (ltW positive)).
rewrite -mulrSr divfK ?pnatr_eq0 // ltr_pdivl_mulr ?ler_pdivr_mulr ?ltr0Sn // mul0r mul1r.
rewrite (lt_le_trans positive) //= ler_nat -ltnS -(ltr_nat [numDomainType of rational]) mulrSr.
by split=> //; lra.
Qed.

Section Transfer.
Variables (m : nat) (offer : 'I_m -> Contract) (earned earned' : nat -> nat -> rational).
Hypothesis value_ge0 : forall c, 0 <= Contract.value (offer c).
Let total := \sum_c Contract.value (offer c).
Let total_ge0 : 0 <= total. Proof. exact: sumr_ge0. Qed.

Definition earns_nearly_as_much := (forall N M, 0 <= earned' N M) /\ exists error,
  forall N M, (0 < N)%N -> (0 < M)%N -> earned N M <= earned' N M + error / N%:R * total.
Hypothesis nearly : earns_nearly_as_much.

Lemma ratio_carries_over (relaxation relaxation' : ('I_m -> rational) -> Prop) ratio factor :
  0 < factor <= 1 -> (forall x, relaxation' x -> shares x) -> has_equal_shares relaxation' ->
  (forall x, relaxation' x -> relaxation (fun c => factor * x c)) ->
  competitive_with_coins offer ratio relaxation earned ->
  competitive_with_coins offer (ratio * factor) relaxation' earned'.
Proof.
have [earned_ge0 [error near]] := nearly; move=> factor_in has_shares equal scales earns.
apply: (competitive_up_to_errors value_ge0 has_shares earned_ge0) => _; split=> // loss loss_gt0.
have half_gt0 : 0 < loss / 2 by lra.
have [[N1 fine] [N2 N2_gt0 small]] := (earns _ half_gt0, error_falls_below error half_gt0).
exists (maxn N1 N2) => N M x /[!geq_max] /andP[N1N N2N] /andP[N1M N2M] relaxed.
have := fine N M _ N1N N1M (scales x relaxed); rewrite {1}/worth; under eq_bigr do rewrite -mulrA.
have := near N M (leq_trans N2_gt0 N2N) (leq_trans N2_gt0 N2M).
have /andP[worth_ge0 worth_le] := worth_in_range value_ge0 has_shares relaxed.
have := ler_wpmul2l (ltW half_gt0) (le_trans (ler_pimull worth_ge0 (andP factor_in).2) worth_le).
by have := ler_wpmul2r total_ge0 (small N N2N); rewrite -mulr_sumr -/(worth offer x) -/total; lra.
Qed.

Variables (T F : rational -> rational) (setting : Setting).
Hypotheses (quantiles : is_quantile T F) (limits_ge0 : no_negative_limit setting).
Hypothesis durations : forall c, 0 < Contract.duration (offer c).
Hypothesis fit_alone : forall c, all (fun limit => use limit.1 (offer c) <= limit.2)
  (limits setting).
Notation best setting := (expected_optimum_under offer T setting).

Let optimum_in any N (ticks : {ffun 'I_m -> 'I_N}) :
  0 <= optimum any (arrived_under offer T ticks) <= total.
Proof.
have [taken _ ->] := optimumP any (arrived_under offer T ticks).
by rewrite value_of_choice sumr_ge0 // /total [leRHS](bigID (mem taken)) ler_addl sumr_ge0.
Qed.

Lemma half_open_optimum_gains_little N : (0 < N)%N ->
  best (half_open setting) N <= best setting N + m%:R ^+ 2 / N%:R * total.
Proof.
move=> N_gt0; apply: (mean_without_touching (owner := id) quantiles N_gt0 durations) => // ticks.
  by have := optimum_in setting ticks; have := optimum_in (half_open setting) ticks; lra.
move=> apart; apply: eq_bigl => taken; apply: feasible_without_touching apart _.
by move=> _ /mapP[c _ ->]; rewrite -offered_alone codom_f.
Qed.

Lemma optimum_is_a_share_of_all N : (0 < N)%N -> total <= m%:R * best setting N.
Proof.
move=> N_gt0; rewrite mulr_natl -[m in _ *+ m]card_ord -sumr_const; apply: ler_sum => c _.
rewrite -[leLHS](@expectation_const [finType of {ffun 'I_m -> 'I_N}]) ?draws_gt0 ?card_ord //.
apply: ler_expectation => ticks; apply: le_trans (le_optimum (taken := [set c]) _).
  by rewrite value_of_choice big_set1.
rewrite /image_mem enum_set1 is_feasibleE /= andbT; apply/allP => limit listed.
rewrite big_mkcond big_seq1; case: ifP => _; last exact: (allP limits_ge0).
by rewrite arrivedE; apply: (allP (fit_alone c)).
Qed.

Lemma share_of_optimum_carries_over ratio :
  competitive_with_coins_against (best setting) ratio earned ->
  competitive_with_coins_against (best (half_open setting)) ratio earned'.
Proof.
have [earned_ge0 [error near]] := nearly; move=> earns loss loss_gt0.
have best_ge0 any N : 0 <= best any N.
  by apply: expectation_ge0 => ticks; case/andP: (optimum_in any ticks).
have [vacuous | useful] := lerP ratio loss.
  by exists 0%N => N M _ _; have := earned_ge0 N M; have := best_ge0 (half_open setting) N; nra.
have [half_gt0 rest_ge0] : 0 < loss / 2 /\ 0 <= ratio - loss by lra.
have [N1 fine] := earns _ half_gt0.
have [N2 N2_gt0 small] := error_falls_below (error + (ratio - loss) * m%:R ^+ 2)
  (divr_gt0 half_gt0 (ltr0Sn _ m)).
exists (maxn N1 N2) => N M /[!geq_max] /andP[N1N N2N] /andP[N1M N2M].
have N_gt0 := leq_trans N2_gt0 N2N; have := near N M N_gt0 (leq_trans N2_gt0 N2M).
have : total / m.+1%:R <= best setting N.
  rewrite ler_pdivr_mulr ?ltr0Sn // mulrSr.
  by have := optimum_is_a_share_of_all N_gt0; have := best_ge0 setting N; lra.
move/(ler_wpmul2l (ltW half_gt0)); have := ler_wpmul2r total_ge0 (small N N2N).
by have := ler_wpmul2l rest_ge0 (half_open_optimum_gains_little N_gt0); have := fine N M N1N N1M;
  lra.
Qed.
End Transfer.

Section Slots.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Variables T F : rational -> rational.
Hypotheses (quantiles : is_quantile T F) (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N).
Notation setting := (slots_under F gamma B).
Notation earned run := (expected_value_under item T run).

Section Run.
Hypothesis items : valid item (lengths_item gamma).
Variables (run run' : seq Contract -> seq State) (best : seq Contract -> Contract -> seq Contract).
Hypothesis steps : proceeds setting run best (fun earlier c => if_among (best earlier c) c).
Hypothesis steps' :
  proceeds (half_open setting) run' best (fun earlier c => if_among (best earlier c) c).

Let value_ge0 j : 0 <= Contract.value (item j). Proof. by case/and3P: (items.2 j). Qed.
Let durations j : 0 < Contract.duration (item j). Proof. by case/and3P: (items.2 j) => _ /andP[].
Qed.

Lemma slots_earn_nearly_as_much :
  earns_nearly_as_much item (fun N _ => earned run N) (fun N _ => earned run' N).
Proof.
have proposes N (ticks : {ffun 'I_n -> 'I_N}) earlier j (c := arrived_under item T ticks j) :
    if_among (best earlier c) c = [::] \/
    exists o, if_among (best earlier c) c = [:: offered item id T ticks o].
  by rewrite /if_among; case: ifP; [right; exists j; rewrite offered_alone | left].
split=> [N _|].
  apply: expectation_ge0 => ticks.
  by have [_ /andP[]] := schedule_is_offered value_ge0 (proposes N) ticks (order ticks) steps'.
exists (n%:R ^+ 2 * n%:R) => N _ N_gt0 _.
apply: le_trans (half_open_run_loses_little quantiles N_gt0 durations value_ge0 (proposes N)
  steps steps') _.
by rewrite ler_add2l; lra.
Qed.

Lemma slots_keep_their_ratio (relaxation relaxation' : ('I_n -> rational) -> Prop) ratio factor :
  0 < factor <= 1 -> (forall x, relaxation' x -> shares x) -> has_equal_shares relaxation' ->
  (forall x, relaxation' x -> relaxation (fun j => factor * x j)) ->
  competitive item ratio relaxation (earned run) ->
  competitive item (ratio * factor) relaxation' (earned run').
Proof.
move=> ? ? ? scales /competitive_without_coins earns; apply/competitive_without_coins.
exact: (ratio_carries_over value_ge0 slots_earn_nearly_as_much _ _ _ scales).
Qed.

Lemma slots_keep_their_share_of_optimum ratio :
  competitive_against (expected_optimum_under item T setting) ratio (earned run) ->
  competitive_against (expected_optimum_under item T (half_open setting)) ratio (earned run').
Proof.
move=> earns loss loss_gt0; have [||||N0 fine] :=
  share_of_optimum_carries_over value_ge0 slots_earn_nearly_as_much (setting := setting)
    quantiles _ durations _ (ratio := ratio) _ (loss := loss) _ => //.
- by rewrite /no_negative_limit /= ler0n.
- by move=> j; rewrite /= (use_of_slots (items.2 j)) ler1n B_gt0.
- by move=> small /earns[N0 fine]; exists N0 => N M large _; apply: fine.
by exists N0 => N large; apply: (fine N N).
Qed.
End Run.

Theorem identical_items_keep_their_shares ratio : valid item (identical_item gamma) ->
  (competitive item ratio (identical_relaxation gamma B) (earned (scale_identical^~ setting)) ->
   competitive item (ratio * half_open_factor gamma) (half_open_identical_relaxation gamma B)
     (earned (scale_identical^~ (half_open setting)))) /\
  (competitive_against (expected_optimum_under item T setting) ratio
     (earned (scale_identical^~ setting)) ->
   competitive_against (expected_optimum_under item T (half_open setting)) ratio
     (earned (scale_identical^~ (half_open setting)))).
Proof.
case=> ids identical; have [turns_gt0 factor_in factorE] := half_open_factorP gamma_gt0.
have items : valid item (lengths_item gamma) by split=> // j; case/andP: (identical j).
have steps := scale_identical_proceeds; split; last first.
  exact: (slots_keep_their_share_of_optimum items (steps _) (steps (half_open setting))).
apply: (slots_keep_their_ratio items (steps _) (steps (half_open setting)))
  => // [x [] //| |x [x_in few]].
  have /= := equal_shares_of_one n; move: (_^-1) => share [? ? few]; exists share => //.
  split=> //; apply: le_trans few _; rewrite mulr_ege1 ?ler1n // ler_addr.
  by have [k [-> _ _]] := floorP (divr_ge0 ler01 (ltW gamma_gt0)); rewrite ler0n.
split=> [j|]; first by have := x_in j; move: (half_open_factor _) factor_in; clear; nra.
by rewrite -mulr_sumr -factorE mulrCA ler_pmul2l //; case/andP: factor_in.
Qed.

Theorem lengths_keep_their_shares alpha ratio : valid item (lengths_item gamma) ->
  let earned_in any := earned (fun arrivals => scale_lengths arrivals any alpha) in
  (competitive item ratio (lengths_relaxation item gamma B) (earned_in setting) ->
   competitive item ratio (lengths_relaxation item gamma B) (earned_in (half_open setting))) /\
  (competitive_against (expected_optimum_under item T setting) ratio (earned_in setting) ->
   competitive_against (expected_optimum_under item T (half_open setting)) ratio
     (earned_in (half_open setting))).
Proof.
move=> items; have steps := scale_lengths_proceeds^~ alpha; split; last first.
  exact: (slots_keep_their_share_of_optimum items (steps _) (steps (half_open setting))).
rewrite -{2}[ratio]mulr1.
apply: (slots_keep_their_ratio items (steps _) (steps (half_open setting)))
  => [|x [] //| |x [x_in few]].
- by rewrite ltr01 lexx.
- exact: lengths_have_equal_shares.
by split=> [j|]; [rewrite mul1r | under eq_bigr do rewrite mul1r].
Qed.
End Slots.

Section Packing.
Variables (m : nat) (offer : 'I_m -> Contract) (gamma : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Variables (T F : rational -> rational) (epsilon : rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis quantiles : is_quantile T F.
Notation setting := (resources_under F gamma capacities budgets).
Notation algorithm any := (fun arrivals => scale_packing arrivals any epsilon solve).

Let gamma_gt0 := packing_gamma problem.
Let value_ge0 c : 0 <= Contract.value (offer c).
Proof. by case/and3P: (packing_items problem c). Qed.
Let durations c : 0 < Contract.duration (offer c).
Proof. by case/and3P: (packing_items problem c) => _ /eqP->. Qed.

Lemma options_earn_nearly_as_much n (owner : 'I_m -> 'I_n) : earns_nearly_as_much offer
  (expected_value_with_options offer owner T (algorithm setting))
  (expected_value_with_options offer owner T (algorithm (half_open setting))).
Proof.
have steps any := scale_packing_proceeds any epsilon solve.
have proposes N M (coins : {ffun 'I_n -> 'I_M}) (ticks : {ffun 'I_n -> 'I_N}) earlier j
    (picked := rounded setting epsilon solve earlier
      (request_with_options offer owner T ticks coins j)) :
    picked = [::] \/ exists c, picked = [:: offered offer owner T ticks c].
  rewrite {}/picked /rounded /round_randomly [Request.contracts _]/=; move: (solve _ _) => solution.
  elim: (filter _ _) (0 : rational) => [|c rest IH] sum /=; first by left.
  by case: ifP => _; [right; exists c | apply: IH].
split=> [N M|].
  apply: expectation_ge0 => ticks; apply: expectation_ge0 => coins.
  by have [_ /andP[]] := schedule_is_offered value_ge0 (proposes N M coins) ticks (order ticks)
    (steps (half_open setting)).
exists (m%:R ^+ 2 * n%:R) => N M N_gt0 M_gt0.
rewrite /expected_value_with_options exchange_expectation [X in X + _]exchange_expectation.
rewrite -[X in _ + X](@expectation_const [finType of {ffun 'I_n -> 'I_M}]) ?draws_gt0 ?card_ord //.
rewrite -expectationD; apply: ler_expectation => coins.
apply: le_trans (half_open_run_loses_little quantiles N_gt0 durations value_ge0 (proposes N M coins)
  (steps _) (steps (half_open setting))) _.
by rewrite ler_add2l; lra.
Qed.

Theorem options_keep_their_ratio n (owner : 'I_m -> 'I_n) ratio :
  competitive_with_coins offer ratio (relaxation_with_options offer owner gamma capacities budgets)
    (expected_value_with_options offer owner T (algorithm setting)) ->
  competitive_with_coins offer (ratio * half_open_factor gamma)
    (fun x => half_open_packing_relaxation offer gamma capacities budgets x /\ one_each owner x)
    (expected_value_with_options offer owner T (algorithm (half_open setting))).
Proof.
have [turns_gt0 factor_in factorE] := half_open_factorP gamma_gt0.
apply: (ratio_carries_over value_ge0 (options_earn_nearly_as_much owner)) => // [x [[]] //| |].
  exact: supplies_have_equal_shares (packing_sizes problem).
move: (half_open_factor _) factor_in factorE => factor /andP[factor_gt0 factor_le1] factorE.
have less (y limit : rational) : 0 <= limit -> y <= limit -> factor * y <= limit by nra.
move=> x [[x_in fits] once]; split=> [|j]; last by rewrite -mulr_sumr less.
split=> [c | resource size]; first by have := x_in c; nra.
under eq_bigr do rewrite -mulrA.
rewrite -mulr_sumr mem_cat => /orP[/mapP[entry listed [-> ->]] | listed].
  rewrite -factorE -mulrA ler_pmul2l // fits // mem_cat.
  by rewrite (map_f (fun entry => (entry.1, half_open_turns gamma * entry.2))).
rewrite less ?fits ?mem_cat ?listed ?orbT //.
by apply/ltW/(allP (packing_sizes problem) (resource, size)); rewrite mem_cat listed orbT.
Qed.

Theorem packing_keeps_its_shares ratio :
  let earned_in any := expected_value_with_coins_under offer T (algorithm any) in
  (competitive_with_coins offer ratio (relaxation_with_budgets offer gamma capacities budgets)
     (earned_in setting) ->
   competitive_with_coins offer (ratio * half_open_factor gamma)
     (half_open_packing_relaxation offer gamma capacities budgets) (earned_in (half_open setting)))
       /\
  (1 <= B ->
   competitive_with_coins_against (expected_optimum_under offer T setting) ratio
     (earned_in setting) ->
   competitive_with_coins_against (expected_optimum_under offer T (half_open setting)) ratio
     (earned_in (half_open setting))).
Proof.
split=> [earns loss | B_ge1].
  case/(@options_keep_their_ratio _ id ratio) => [small /earns[N0 fine] | N0 fine].
    by exists N0 => N M x ? ? [? _]; rewrite expected_value_alone; apply: fine.
  exists N0 => N M x ? ? relaxed; rewrite -expected_value_alone; apply: fine => //.
  by split=> //; apply: one_each_alone relaxed.1.
apply: (share_of_optimum_carries_over value_ge0 _ quantiles _ durations).
- have [ge0 [error near]] := options_earn_nearly_as_much id.
  by split=> [N M|]; [|exists error => N M]; rewrite -!expected_value_alone; auto.
- by apply: sub_all (packing_sizes problem) => ? /ltW.
move=> c; apply: sub_all ((packing_B problem).2 c) => entry; apply: le_trans.
by rewrite ler_pemull // use_ge0 //; case/and3P: (packing_items problem c).
Qed.
End Packing.
