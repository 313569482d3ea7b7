(** Enough items of one value let OPT fill every slot in every turn. Take ⌈1/γ⌉ short intervals
    that lie more than γ apart. By Chebyshev's inequality, each seldom gets fewer than B items. *)
From Tempsec Require Import Model Expectation Order Optimum IdenticalItems CeilingModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma alike_items_exist gamma n : 0 < gamma ->
  are_alike (numbered_items gamma (fun _ : 'I_n => 1)) gamma.
Proof. by split; first apply: numbered_items_are_valid. Qed.

Lemma value_of_alike n (item : 'I_n -> Contract) gamma T N (ticks : {ffun 'I_n -> 'I_N})
    (taken : {set 'I_n}) : are_alike item gamma ->
  total_value [seq arrived_under item T ticks j | j in taken] = #|taken|%:R.
Proof. by case=> _ unit; rewrite value_of_choice (eq_bigr (fun=> 1)) ?sumr_const. Qed.

Lemma chance_between N (low high : rational) : (0 < N)%N -> 0 <= low <= 1 -> 0 <= high <= 1 ->
  high - low - N%:R^-1 <= \E_(l : 'I_N) (low < time l <= high)%R%:R.
Proof.
rewrite -(ltr0n rational_numDomainType) => N_gt0.
have until (u : rational) : 0 <= u <= 1 -> u - N%:R^-1 <= \E_(l : 'I_N) (time l <= u)%R%:R <= u.
  case/andP=> u_ge0 u_le1; have mean_ge0 := mulr_ge0 u_ge0 (ltW N_gt0).
  have [k [kE below above]] := floorP mean_ge0.
  under eq_expectation do rewrite ler_pdivr_mulr // -nat_lt_floor // kE ltr_nat.
  rewrite chance_below -?(ler_nat rational_numDomainType) ?(le_trans below) ?ger_pmull //.
  rewrite ler_pdivr_mulr // ler_pdivl_mulr // mulrBl mulVf ?gt_eqF //.
  by rewrite mulrSr in above; lra.
move=> /until/andP[_ at_low] /until/andP[at_high _]; have := ler_sub at_high at_low.
rewrite addrAC -expectationB => /le_trans; apply; apply: ler_expectation => l.
by case: (lerP (time l) low); case: (lerP (time l) high) => _ _ /=; lra.
Qed.

Lemma samples_are_seldom_small n N B (event : pred 'I_N)
    (mean := (\E_(l : 'I_N) (event l)%:R) * n%:R) : (0 < N)%N -> 0 < mean -> 2 * B%:R <= mean ->
  (B%:R - \E_(ticks : {ffun 'I_n -> 'I_N}) (minn B #|[pred j | event (ticks j)]|)%:R) * mean
  <= 4 * B%:R.
Proof.
rewrite -{1}[N]card_ord => N_gt0 mean_gt0 large; have B_ge0 := ler0n rational_numDomainType B.
have := variance_of_sample N_gt0 (fun _ : 'I_n => 1) event.
rewrite /= expr1n sumr_const card_ord -/mean; set spread := expectation _ => spreadE.
have : spread <= mean.
  have := mulr_ge0 (sqr_ge0 (\E_(l : 'I_N) (event l)%:R)) (ler0n _ n).
  by rewrite spreadE /mean; lra.
move/(ler_wpmul2l (mulr_ge0 (ler0n _ 4) B_ge0)) => small.
rewrite -(ler_pmul2r mean_gt0) (le_trans _ small) // -expectationMl.
rewrite -{1}[B%:R](expectation_const _ (draws_gt0 [finType of 'I_n] N_gt0)) -expectationB.
rewrite -!expectationMr; apply: ler_expectation => ticks.
have -> : \sum_j 1 * (event (ticks j))%:R = #|[pred j | event (ticks j)]|%:R :> rational.
  rewrite -sumr_const [RHS]big_mkcond; apply: eq_bigr => j _.
  by rewrite inE mul1r; case: (event _).
move: #|_| (mean) mean_gt0 large B_ge0; clear => k m m_gt0 large B_ge0.
case: leqP => [_ | /ltnW]; first by have := mulr_ge0 B_ge0 (sqr_ge0 (k%:R - m)); lra.
rewrite -(ler_nat rational_numDomainType) => few; have k_ge0 := ler0n rational_numDomainType k.
have : m * m <= 4 * (k%:R - m) ^+ 2 by nra.
by move/(ler_wpmul2l B_ge0); have := mulr_ge0 k_ge0 (sqr_ge0 m); lra.
Qed.

Section Turns.
Variables (T F : rational -> rational) (gamma width : rational) (B turns : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (width_gt0 : 0 < width).
Let start (k : nat) := k%:R * (gamma + width).

Definition in_turn N k (l : 'I_N) := start k < T (time l) <= start k + width.

Lemma turns_are_apart N a b (h l : 'I_N) :
  in_turn a h -> in_turn b l -> T (time h) <= T (time l) + gamma -> (a <= b)%N.
Proof.
rewrite /in_turn /start -ltnS -(ltr_nat rational_numDomainType) mulrSr => ? ? ?.
by rewrite -(ltr_pmul2r (addr_gt0 gamma_gt0 width_gt0)); lra.
Qed.

Lemma optimum_fills_turns n (item : 'I_n -> Contract) N (ticks : {ffun 'I_n -> 'I_N}) :
  are_alike item gamma ->
  \sum_(k < turns) (minn B #|[pred j | in_turn k (ticks j)]|)%:R
  <= optimum (slots_under F gamma B) (arrived_under item T ticks).
Proof.
move=> alike; pose picked (k : 'I_turns) := [set j in take B (enum [pred j | in_turn k (ticks j)])].
have sizeE k : #|picked k| = minn B #|[pred j | in_turn k (ticks j)]|.
  by rewrite cardsE (card_uniqP _) ?take_uniq ?enum_uniq // size_take -cardE.
have same a b i j instant : i \in picked a -> j \in picked b ->
    T (time (ticks i)) <= instant <= T (time (ticks i)) + gamma ->
    T (time (ticks j)) <= instant <= T (time (ticks j)) + gamma -> a = b.
  rewrite !inE => /mem_take + /mem_take; rewrite !mem_enum !inE => in_a in_b ? ?.
  apply/ord_inj/anti_leq.
  by rewrite (turns_are_apart in_a in_b) ?(turns_are_apart in_b in_a) //; lra.
apply: le_trans (le_optimum (taken := \bigcup_k picked k) _).
  rewrite (value_of_alike _ _ _ alike) -natr_sum ler_nat -sum1_card partition_disjoint_bigcup.
    by apply: leq_sum => k _; rewrite sum1_card sizeE.
  move=> a b; apply: contraR => /pred0Pn[j /andP[in_a in_b]].
  by apply/eqP/(same _ _ _ _ (T (time (ticks j))) in_a in_b); lra.
apply/(is_feasible_choice _ _ _ _ _ alike.1) => instant; set running := [set j in _ | _].
case: (set_0Vmem running) => [-> | [i /setIdP[/bigcupP[a _ in_a] runs]]]; first by rewrite cards0.
apply: (@leq_trans #|picked a|); last by rewrite sizeE geq_minl.
apply/subset_leq_card/subsetP => j /setIdP[/bigcupP[b _ in_b]].
by move/(same _ _ _ _ _ in_a in_b runs)->.
Qed.
End Turns.

(** For arrivals whose density is at least [least] at all times. *)
Theorem many_items_fill_the_slots T F (least gamma loss : rational) B :
  (forall u t, 0 < u <= 1 -> (T u <= t) = (u <= F t)) -> (forall t, 0 <= t <= 1 -> 0 <= F t <= 1) ->
  (forall s t, 0 <= s -> s <= t -> t <= 1 -> least * (t - s) <= F t - F s) ->
  0 < least -> 0 < gamma -> 0 < loss ->
  exists n N0, forall (item : 'I_n -> Contract) N, are_alike item gamma -> (N0 < N)%N ->
  B%:R * ceil (1 / gamma) - loss <= expected_optimum_under item T (slots_under F gamma B) N.
Proof.
move=> inverse in_unit dense least_gt0 gamma_gt0 loss_gt0.
have [turns [-> enough]] := ceilP (divr_ge0 ler01 (ltW gamma_gt0)).
rewrite ltr_pdivl_mulr // => room.
have turns_gt0 : 0 < turns%:R :> rational by rewrite (lt_le_trans _ enough) ?divr_gt0 ?ltr01.
have [width width_gt0 widthE] :
    exists2 width, 0 < width & width * turns%:R = 1 - (turns%:R - 1) * gamma.
  by exists ((1 - (turns%:R - 1) * gamma) / turns%:R); rewrite ?divfK ?gt_eqF ?divr_gt0 ?subr_gt0.
have [chance chance_gt0 chanceE] : exists2 chance, 0 < chance & least * width = 2 * chance.
  by exists (least * width / 2); have := mulr_gt0 least_gt0 width_gt0; lra.
have B_ge0 := ler0n rational_numDomainType B; pose needed := 4 * B%:R * turns%:R / loss.
have needed_ge0 : 0 <= needed by rewrite divr_ge0 ?mulr_ge0 ?ler0n ?invr_ge0 ?ltW.
have [n] := archimedean ((2 * B%:R + needed) / chance); rewrite ltr_pdivr_mulr // => many.
have [N0 large] := archimedean chance^-1; exists n, N0 => item N alike fine.
have N_gt0 : (0 < N)%N := leq_ltn_trans (leq0n _) fine.
have tick_is_short : N%:R^-1 <= chance.
  by rewrite -[chance]invrK lef_pinv ?posrE ?invr_gt0 ?ltr0n // ltW // (lt_trans large) ?ltr_nat.
apply: le_trans (ler_expectation
  (fun ticks => optimum_fills_turns T F B turns gamma_gt0 width_gt0 ticks alike)).
have -> : B%:R * turns%:R - loss = \sum_(k < turns) (B%:R - loss / turns%:R).
  by rewrite sumr_const card_ord -[RHS]mulr_natr mulrBl divfK ?gt_eqF.
rewrite expectation_sum; apply: ler_sum => k _; pose start := k%:R * (gamma + width).
have [start_ge0 ends] : 0 <= start /\ start + width <= 1.
  have := ltn_ord k; rewrite -(ler_nat rational_numDomainType) mulrSr /start.
  by move: (ler0n rational_numDomainType k) gamma_gt0 width_gt0 widthE; clear; nra.
have : chance <= \E_(l : 'I_N) (in_turn T gamma width k l)%:R.
  under eq_expectation do rewrite /in_turn ltNge !inverse ?time_in_unit // -ltNge -/start.
  apply: le_trans (chance_between N_gt0 (in_unit _ _) (in_unit _ _)); try lra.
  by have := dense start (start + width); lra.
move/(ler_wpmul2r (ler0n _ n)).
have := @samples_are_seldom_small n N B (in_turn T gamma width k) N_gt0.
set mean := expectation _ * n%:R => small likely.
have mean_gt0 : 0 < mean by lra.
rewrite ler_subl_addr -ler_subl_addl -(ler_pmul2r mean_gt0) (le_trans (small _ _)) //; first lra.
by rewrite mulrAC ler_pdivl_mulr // -ler_pdivr_mull // mulrC -/needed; lra.
Qed.
