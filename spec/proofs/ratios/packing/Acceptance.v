(** An item is accepted nearly as often as the LP asks. The exceptions are a full row, two equal
    ticks, and a coin that is too coarse to tell. Rows are scaled so that each has the size B.
    A budget is a row on which every earlier tick still counts. *)
From Tempsec Require Import Model Expectation Feasibility Order.
From Tempsec Require Import PackingBounds PackingModel PackingRuns Logarithms Backward Overflow.
From Tempsec Require Import Thinning.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Rows.
Variables (n : nat) (item : 'I_n -> Contract) (sizes : seq (text * rational)) (B : rational).
Hypothesis positive : all (fun entry => 0 < entry.2) sizes.
Hypothesis small : fit_so_often item B sizes.

Definition demand (entry : text * rational) j := B / entry.2 * use entry.1 (item j).

Let B_gt0 : 0 < B. Proof. exact: small.1. Qed.
Let size_gt0 entry : entry \in sizes -> 0 < entry.2. Proof. exact: (allP positive). Qed.

Lemma demand_gt0 entry j : entry \in sizes ->
  (0 < demand entry j) = (0 < use entry.1 (item j)).
Proof. by move/size_gt0 => ?; rewrite pmulr_rgt0 // divr_gt0. Qed.

Lemma demand_shares gamma : valid item (packing_item gamma) ->
  {in sizes, forall entry, shares (demand entry)}.
Proof.
move=> items entry /[dup] listed /size_gt0 ?; rewrite /shares => j.
have /and3P[_ _ /(use_ge0 entry.1) ?] := items.2 j.
rewrite /demand mulrAC ler_pdivl_mulr ?ler_pdivr_mulr // mul0r mul1r pmulr_rge0 //.
by rewrite (allP (small.2 j)) ?andbT.
Qed.

Lemma size_of_rows j :
  size (rows_of sizes demand j) = count (fun name => 0 < use name (item j)) (map fst sizes).
Proof. by rewrite size_filter count_map (eq_in_count (fun entry => @demand_gt0 entry j)). Qed.

Lemma ler_row entry load factor : entry \in sizes ->
  (B / entry.2 * load <= factor * B) = (load <= factor * entry.2).
Proof.
by move/size_gt0 => ?; rewrite mulrAC ler_pdivr_mulr // [factor * B]mulrC -mulrA ler_pmul2l.
Qed.

Lemma load_of_row entry y :
  \sum_j demand entry j * y j = B / entry.2 * \sum_j y j * use entry.1 (item j).
Proof. by rewrite mulr_sumr; apply: eq_bigr => j _; rewrite /demand; lra. Qed.

Lemma packsE (U : {set 'I_n}) factor y : packs sizes demand U (factor * B) y <->
  within item (scaled factor sizes) y /\ forall j, j \notin U -> y j = 0.
Proof.
split=> [[y_shares outside fits] | [[y_shares fits] outside]]; do !split=> //.
  by move=> _ _ /mapP[entry listed [-> ->]]; rewrite -ler_row // -load_of_row fits.
by move=> entry listed; rewrite load_of_row ler_row // fits //; apply/mapP; exists entry.
Qed.
End Rows.

Section Acceptance.
Variables (n : nat) (item : 'I_n -> Contract) (T F : rational -> rational) (gamma rush : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Hypothesis problem : packing_problem item gamma capacities budgets B d.
Hypotheses (quantiles : is_quantile T F) (rushes : has_rush T gamma rush).
Notation rows := (capacities ++ budgets).
Notation demand := (demand item B).

Let B_gt0 : 0 < B. Proof. exact: (packing_B problem).1. Qed.
Let demand_shares :=
  demand_shares (packing_sizes problem) (packing_B problem) (packing_items problem).
Let ler_row := ler_row (packing_sizes problem) (packing_B problem).

Variables (N M : nat) (epsilon D : rational) (x : 'I_N -> {set 'I_n} -> 'I_n -> rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation Coins := {ffun 'I_n -> 'I_M}.
Implicit Types (ticks : Ticks) (coins : Coins).
Hypotheses (N_gt0 : (0 < N)%N) (M_gt0 : (0 < M)%N).
Hypothesis x_fits : forall h U,
  within item (scaled (time h * (1 - epsilon)) (supplies gamma^-1 capacities budgets)) (x h U).
Hypothesis solves : forall ticks coins j, injective ticks ->
  solved_share item T gamma epsilon capacities budgets solve ticks coins j = share x ticks j.

Let x_shares h U : shares (x h U). Proof. by case: (x_fits h U). Qed.
Let packed ticks coins := is_packed item T F gamma epsilon capacities budgets solve ticks coins.

Definition flaws ticks coins : nat :=
  \sum_i (\sum_(k | k != i) (ticks k == ticks i) + straddles (share x ticks i) (coins i)).

Lemma mean_flaws_le :
  \E_(ticks : Ticks) \E_(coins : Coins) (flaws ticks coins)%:R <= n%:R * (n%:R / N%:R + M%:R^-1).
Proof.
have [ticks_gt0 coins_gt0] : (0 < #|'I_N|)%N /\ (0 < #|'I_M|)%N by rewrite !card_ord.
under eq_expectation do under eq_expectation do rewrite natr_sum.
under eq_expectation do rewrite expectation_sum.
rewrite expectation_sum mulr_natl -[n in _ *+ n]card_ord -sumr_const; apply: ler_sum => i _.
apply: le_trans (_ : \E_(ticks : Ticks) (\sum_(k | k != i) (ticks k == ticks i)%:R + M%:R^-1) <= _).
  apply: ler_expectation => ticks; under eq_expectation do rewrite natrD natr_sum.
  rewrite expectationD expectation_const ?draws_gt0 // ler_add2l.
  rewrite (expectation_draw _ i (fun coin => (straddles _ coin)%:R)) //.
  by apply: chance_straddles_le => //; apply: x_shares.
rewrite expectationD expectation_const ?draws_gt0 // ler_add2r expectation_sum.
under eq_bigr do rewrite chance_of_tie //.
rewrite sumr_const -mulr_natl card_ord ler_wpmul2r ?invr_ge0 // ler_nat.
by rewrite (leq_trans (max_card _)) ?card_ord.
Qed.

Section Window.
Variable w : nat.
Hypothesis w_floor : rush * gamma * N%:R < w.+1%:R.

Definition window (entry : text * rational) := if entry.1 \in map fst budgets then N else w.
Definition overflows entry ticks coins j :=
  B - 1 < crowd (window entry) x (demand entry) ticks coins (ticks j).

Lemma packed_without_flaws ticks coins j :
  flaws ticks coins = 0%N -> is_below (share x ticks j) (coins j) ->
  {in rows_of rows demand j, forall entry, ~~ overflows entry ticks coins j} ->
  packed ticks coins j.
Proof.
move=> /eqP; rewrite sum_nat_eq0 => /forallP /= flawless below room.
have distinct : injective ticks.
  move=> k i same; apply: contraTeq (flawless i) => other.
  by rewrite (bigD1 k) //= same eqxx.
have roundedE i : is_rounded_up item T gamma epsilon capacities budgets solve ticks coins i =
    is_below (share x ticks i) (coins i) by rewrite /is_rounded_up solves.
apply: (is_packed_if_room problem quantiles) => [|entry listed uses]; first by rewrite roundedE.
have := room entry; rewrite mem_filter (demand_gt0 (packing_sizes problem) (packing_B problem)) //.
rewrite uses /overflows -leNgt => /(_ listed) {}room.
rewrite -[entry.2]mul1r -ler_row // mul1r mulrDr -/(demand entry j) -[leRHS](subrK 1).
apply: ler_add; last by case/andP: (demand_shares listed j).
apply: le_trans room; rewrite mulr_sumr big_mkcond [leRHS]big_mkcond; apply: ler_sum => i _.
have /andP[demand_ge0 _] := demand_shares listed i.
case: and3P => [[sooner + holds] | _]; last by case: ifP => // _; rewrite mulr_ge0.
rewrite roundedE => i_below; have := flawless i; rewrite addn_eq0 eqb0 /straddles i_below negbK.
case/andP=> _ ->; rewrite mulr1 ifT //; apply/andP; split.
  by case/orP: sooner => // /andP[/eqP/distinct->]; rewrite ltnn.
move: holds; rewrite /keeps /window; case: (_ \in _) => [_ | ] /=; first exact/ltnW/ltn_addl.
move/(rushes (time_in_unit _) (time_in_unit _)).
rewrite /time ler_pdivr_mulr ?ltr0n // [leRHS]mulrDl divfK ?pnatr_eq0 -?lt0n //.
rewrite -ltnS -addnS -(ltr_nat [numDomainType of rational]) natrD -ltr_subl_addl !mulrSr => holds.
by rewrite -mulrSr (le_lt_trans _ w_floor) // ler_subl_addl -(ler_add2r 1) [leRHS]addrAC.
Qed.

Lemma tentative_is_packed_unless ticks coins j :
  let tentative := (is_below (share x ticks j) (coins j))%:R : rational in
  tentative <= (packed ticks coins j)%:R + (flaws ticks coins)%:R
    + \sum_(entry <- rows_of rows demand j) tentative * (overflows entry ticks coins j)%:R.
Proof.
rewrite /= -mulr_sumr -natr_sum -natrM -!natrD ler_nat.
have := @packed_without_flaws ticks coins j; case: is_below => //; rewrite mul1n.
case: flaws => [|?]; last by move=> _; rewrite addnS.
set full := (\sum_(_ <- _) _)%N; case: (posnP full) => [/eqP | ? _]; last exact: ltn_addl.
move=> none -> // entry listed; apply: contraTN none => over.
by rewrite /full (big_rem entry) // over.
Qed.
End Window.

Let load := (1 - epsilon) * B * rush.
Hypotheses (epsilon_lt1 : epsilon < 1) (margin : load <= B - 1).
Hypotheses (rush_gt0 : 0 < rush) (budgets_rush : budgets != [::] -> 1 <= rush).
Hypotheses (D_large : d%:R <= D) (log_D : log_at_most D (overflow_exponent B load)).

Lemma turns_of_row w entry : w%:R <= rush * gamma * N%:R -> entry \in rows ->
  exists turns, [/\ 0 < turns, (entry.1, turns * entry.2) \in supplies gamma^-1 capacities budgets
    & (window w entry)%:R * turns <= rush * N%:R].
Proof.
have gamma_gt0 := packing_gamma problem; rewrite /window mem_cat => w_low /orP[] listed.
  have := packing_names problem; rewrite map_cat cat_uniq has_sym.
  case/and3P=> _ /hasPn/(_ _ (map_f fst listed)) /= /negbTE-> _; exists gamma^-1.
  rewrite invr_gt0 ler_pdivr_mulr // mulrAC mem_cat.
  by rewrite (map_f (fun entry => (entry.1, gamma^-1 * entry.2))).
exists 1; rewrite map_f // mulr1 mul1r -surjective_pairing mem_cat listed orbT.
by rewrite ler_pemull // budgets_rush //; apply: contraTneq listed => ->.
Qed.

Lemma chance_packed_ge j :
  (1 - d%:R / D) * (\E_(ticks : Ticks) share x ticks j) - n%:R * (n%:R / N%:R + M%:R^-1)
  <= \E_(ticks : Ticks) \E_(coins : Coins) (packed ticks coins j)%:R.
Proof.
have gamma_gt0 := packing_gamma problem; have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have D_gt0 : 0 < D by apply: lt_le_trans D_large; rewrite ltr0n (packing_d problem).1.
have [w [_ w_low w_high]] := floorP (ltW (mulr_gt0 (mulr_gt0 rush_gt0 gamma_gt0) N_pos)).
pose tentative := \E_(ticks : Ticks) \E_(coin : 'I_M) (is_below (share x ticks j) coin)%:R.
have rare entry : entry \in rows_of rows demand j ->
    \E_(ticks : Ticks) \E_(coins : Coins)
      ((is_below (share x ticks j) (coins j))%:R * (overflows w entry ticks coins j)%:R)
    <= tentative / D.
  rewrite mem_filter ler_pdivl_mulr // => /andP[_ listed].
  have [turns [turns_gt0 supplied short]] := turns_of_row w_low listed.
  have planned_gt0 : 0 < (1 - epsilon) * B by rewrite mulr_gt0 // subr_gt0.
  apply: (@overflow_is_rare _ _ _ _ _ _ ((1 - epsilon) * B * (turns / N%:R)) load) => //.
  - exact: demand_shares.
  - move=> h U; have [_ /(_ _ _ (map_f _ supplied))] := x_fits h U.
    by rewrite /= mulrA -(ler_row _ _ listed) -(load_of_row (packing_B problem)) /time; lra.
  - by rewrite ltW // mulr_gt0 // divr_gt0.
  - by rewrite mulrCA ler_pmul2l // mulrA ler_pdivr_mulr.
  - by rewrite mulr_gt0.
  - exact: ltW.
have := ler_expectation (fun ticks => ler_expectation (fun coins =>
  tentative_is_packed_unless w_high ticks coins j)).
under eq_expectation do
  rewrite (expectation_draw _ j (fun coin => (is_below _ coin)%:R)) ?card_ord //.
under [leRHS]eq_expectation do rewrite 2!expectationD expectation_sum.
rewrite -/tentative 2!expectationD expectation_sum big_seq.
have := ler_sum (rows_of rows demand j) rare.
rewrite -[leRHS]big_seq big_const_seq iter_addr_0 count_predT -(mulr_natl (tentative / D)).
have share_le : \E_(ticks : Ticks) share x ticks j <= tentative.
  by apply: ler_expectation => ticks; apply: chance_below_ge => //; apply: x_shares.
have : (1 - d%:R / D) * (\E_(ticks : Ticks) share x ticks j) <= (1 - d%:R / D) * tentative.
  by rewrite ler_wpmul2l // subr_ge0 ler_pdivr_mulr // mul1r.
have : (size (rows_of rows demand j))%:R * (tentative / D) <= d%:R * (tentative / D).
  rewrite (size_of_rows (packing_sizes problem) (packing_B problem)).
  rewrite ler_wpmul2r ?ler_nat ?(packing_d problem).2 // divr_ge0 ?(ltW D_gt0) //.
  by do 2!apply: expectation_ge0 => ?.
by have := mean_flaws_le; lra.
Qed.
End Acceptance.
