(** An option is accepted nearly as often as the LP asks. The exceptions are a full row, two equal
    ticks, and a coin that is too coarse to tell. Rows are scaled so that each has the size B.
    A budget is a row on which every earlier tick still counts. *)
From Tempsec Require Import Model Expectation Feasibility Order.
From Tempsec Require Import PackingBounds PackingModel PackingRuns Logarithms Backward Overflow.
From Tempsec Require Import OptionsModel Coins Thinning Crowd.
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

Lemma demand_shares gamma : (forall j, packing_item gamma (item j)) ->
  {in sizes, forall entry, shares (demand entry)}.
Proof.
move=> items entry /[dup] listed /size_gt0 ?; rewrite /shares => j.
have /and3P[_ _ /(use_ge0 entry.1) ?] := items j.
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

Lemma packsE k (owner : 'I_n -> 'I_k) U factor y : packs owner sizes demand U (factor * B) y <->
  solves_with_options item owner U (scaled factor sizes) y.
Proof.
split=> [[y_shares once outside fits] | [[y_shares fits] once outside]]; do !split=> //.
  by move=> _ _ /mapP[entry listed [-> ->]]; rewrite -ler_row // -load_of_row fits.
by move=> entry listed; rewrite load_of_row ler_row // fits //; apply/mapP; exists entry.
Qed.
End Rows.

Section Acceptance.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).
Variables (T F : rational -> rational) (gamma rush : rational).
Variables (capacities budgets : seq (text * rational)) (B : rational) (d : nat).
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypotheses (quantiles : is_quantile T F) (rushes : has_rush T gamma rush).
Notation rows := (capacities ++ budgets).
Notation demand := (demand offer B).

Let B_gt0 : 0 < B. Proof. exact: (packing_B problem).1. Qed.
Let demand_shares :=
  demand_shares (packing_sizes problem) (packing_B problem) (packing_items problem).
Let ler_row := ler_row (packing_sizes problem) (packing_B problem).

Variables (N M : nat) (epsilon chance : rational) (x : 'I_N -> {set 'I_n} -> 'I_m -> rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Notation Coins := {ffun 'I_n -> 'I_M}.
Implicit Types (ticks : Ticks) (coins : Coins).
Hypotheses (N_gt0 : (0 < N)%N) (M_gt0 : (0 < M)%N).
Hypothesis x_solves : forall h U, solves_with_options offer owner U
  (scaled (time h * (1 - epsilon)) (supplies gamma^-1 capacities budgets)) (x h U).

(** The solution at an item's arrival, and what it would be if that came last in its tick. *)
Definition solution ticks j := x (ticks j) [set i in rcons (earlier ticks j) j].
Let plan ticks j := x (ticks j) (seen ticks (ticks j)).

Hypothesis solves : forall ticks coins c,
  solved_share offer owner T gamma epsilon capacities budgets solve ticks coins c
  = solution ticks (owner c) c.

Let x_shares h U : shares (x h U). Proof. by case: (x_solves h U) => -[]. Qed.
Let x_once h U : one_each owner (x h U). Proof. by case: (x_solves h U). Qed.
Let packed ticks coins :=
  is_packed offer owner T F gamma epsilon capacities budgets solve ticks coins (solution ticks).
Let may_be_picked ticks c : pred 'I_M := may_pick owner (plan ticks (owner c)) c.

Definition flaws ticks coins : nat :=
  \sum_i \sum_(k | k != i) (ticks k == ticks i)
  + \sum_c straddles (high owner (plan ticks (owner c)) c) (coins (owner c)).

Lemma no_flaws_no_ties ticks coins : flaws ticks coins = 0%N -> injective ticks.
Proof.
move=> /eqP; rewrite addn_eq0 sum_nat_eq0 => /andP[/forallP /= untied _] k i same.
by apply: contraTeq (untied i) => other; rewrite (bigD1 k) //= same eqxx.
Qed.

Lemma flawless ticks coins : flaws ticks coins = 0%N -> injective ticks /\
  forall c, ~~ straddles (high owner (plan ticks (owner c)) c) (coins (owner c)).
Proof.
move=> /[dup] /no_flaws_no_ties distinct /eqP; rewrite addn_eq0 !sum_nat_eq0.
by case/andP=> _ /forallP /= clean; split=> // c; rewrite -eqb0.
Qed.

Lemma mean_flaws_le :
  \E_(ticks : Ticks) \E_(coins : Coins) (flaws ticks coins)%:R <= n%:R ^+ 2 / N%:R + m%:R / M%:R.
Proof.
have [ticks_gt0 coins_gt0] : (0 < #|'I_N|)%N /\ (0 < #|'I_M|)%N by rewrite !card_ord.
apply: le_trans (_ : \E_(ticks : Ticks)
    (\sum_i \sum_(k | k != i) (ticks k == ticks i)%:R + m%:R / M%:R) <= _).
  apply: ler_expectation => ticks; under eq_expectation do rewrite natrD !natr_sum.
  rewrite expectationD expectation_const ?draws_gt0 // ler_add //.
    by apply: ler_sum => i _; rewrite natr_sum.
  rewrite expectation_sum mulr_natl -[m in _ *+ m]card_ord -sumr_const; apply: ler_sum => c _.
  rewrite (expectation_draw _ (owner c) (fun coin => (straddles _ coin)%:R)) //.
  by apply: chance_straddles_le => //; apply: reach_in.
rewrite expectationD expectation_const ?draws_gt0 // ler_add2r expectation_sum.
rewrite expr2 -mulrA mulr_natl -[n in _ *+ n]card_ord -sumr_const; apply: ler_sum => i _.
rewrite expectation_sum; under eq_bigr do rewrite chance_of_tie //.
rewrite sumr_const -mulr_natl card_ord ler_wpmul2r ?invr_ge0 // ler_nat.
by rewrite (leq_trans (max_card _)) ?card_ord.
Qed.

(** An option counts only if the coin is well inside its part. So the mean is at most the LP's. *)
Let sure_load entry h U i (coin : 'I_M) :=
  \sum_(c | owner c == i) demand entry c * (surely_picks owner (x h U) c coin)%:R.

Section Window.
Variable w : nat.
Hypothesis w_floor : rush * gamma * N%:R < w.+1%:R.

Definition window (entry : text * rational) := if entry.1 \in map fst budgets then N else w.
Definition overflows entry ticks coins c :=
  B - 1 < crowd (window entry) (sure_load entry) ticks coins (ticks (owner c)).

Lemma packed_without_flaws ticks coins c :
  flaws ticks coins = 0%N -> may_be_picked ticks c (coins (owner c)) ->
  {in rows_of rows demand c, forall entry, ~~ overflows entry ticks coins c} ->
  packed ticks coins c.
Proof.
case/flawless=> distinct clean below room.
have pickedE o : is_picked owner coins (solution ticks) o =
    picks owner (plan ticks (owner o)) o (coins (owner o)).
  by rewrite /is_picked /solution seen_without_ties.
have unstraddled o (p : 'I_m) : owner p = owner o ->
    ~~ straddles (high owner (plan ticks (owner o)) p) (coins (owner o)).
  by move<-; apply: clean.
apply: (is_packed_if_room problem quantiles (fun=> x_shares _ _) (solves ticks coins)).
  by rewrite pickedE (without_straddles (unstraddled c)).1.
move=> entry listed uses.
have := room entry; rewrite mem_filter (demand_gt0 (packing_sizes problem) (packing_B problem)) //.
rewrite uses /overflows -leNgt => /(_ listed) {}room.
rewrite -[entry.2]mul1r -ler_row // mul1r mulrDr -/(demand entry c) -[leRHS](subrK 1).
apply: ler_add; last by case/andP: (demand_shares listed c).
apply: le_trans room; rewrite mulr_sumr big_mkcond (partition_big owner predT) // [leRHS]big_mkcond.
apply: ler_sum => i _; rewrite /sure_load -mulrb -sumrMnl; apply: ler_sum => o /eqP<-.
have /andP[demand_ge0 _] := demand_shares listed o.
case: and3P => [[+ sooner holds] | _]; last by rewrite mulrn_wge0 // mulr_ge0.
rewrite pickedE mulrb => /(without_straddles (unstraddled o)).2->; rewrite mulr1 ifT //.
apply/andP; split; first by case/orP: sooner => // /andP[/eqP/distinct->]; rewrite ltnn.
move: holds; rewrite /keeps /window; case: (_ \in _) => [_ | ] /=; first exact/ltnW/ltn_addl.
move/(rushes (time_in_unit _) (time_in_unit _)).
rewrite /time ler_pdivr_mulr ?ltr0n // [leRHS]mulrDl divfK ?pnatr_eq0 -?lt0n //.
rewrite -ltnS -addnS -(ltr_nat [numDomainType of rational]) natrD -ltr_subl_addl !mulrSr => holds.
by rewrite -mulrSr (le_lt_trans _ w_floor) // ler_subl_addl -(ler_add2r 1) [leRHS]addrAC.
Qed.

Lemma tentative_is_packed_unless ticks coins j :
  let tentative := (may_be_picked ticks j (coins (owner j)))%:R : rational in
  tentative <= (packed ticks coins j)%:R + (flaws ticks coins)%:R
    + \sum_(entry <- rows_of rows demand j)
        tentative * (injectiveb ticks && overflows entry ticks coins j)%:R.
Proof.
rewrite /= -mulr_sumr -natr_sum -natrM -!natrD ler_nat.
have := @packed_without_flaws ticks coins j; case: (may_be_picked _ _ _) => //; rewrite mul1n.
case: flaws (@no_flaws_no_ties ticks coins) => [/(_ erefl)/injectiveP-> | ? _ _];
  last by rewrite addnS.
set full := (\sum_(_ <- _) _)%N; case: (posnP full) => [/eqP | ? _]; last exact: ltn_addl.
move=> none -> // entry listed; apply: contraTN none => over.
by rewrite /full (big_rem entry) // over.
Qed.
End Window.

Let load := (1 - epsilon) * B * rush.
Hypothesis epsilon_lt1 : epsilon < 1.
Hypotheses (rush_gt0 : 0 < rush) (budgets_rush : budgets != [::] -> 1 <= rush).
Hypotheses (chance_ge0 : 0 <= chance) (chance_small : d%:R * chance <= 1).
Hypothesis rarely : overflows_rarely load (B - 1) chance.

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
  (1 - d%:R * chance) * (\E_(ticks : Ticks) plan ticks (owner j) j) -
    (n%:R ^+ 2 / N%:R + m%:R / M%:R)
  <= \E_(ticks : Ticks) \E_(coins : Coins) (packed ticks coins j)%:R.
Proof.
have gamma_gt0 := packing_gamma problem; have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
have [w [_ w_low w_high]] := floorP (ltW (mulr_gt0 (mulr_gt0 rush_gt0 gamma_gt0) N_pos)).
pose tentative := \E_(ticks : Ticks) \E_(coin : 'I_M) (may_be_picked ticks j coin)%:R.
have rare entry : entry \in rows_of rows demand j ->
    \E_(ticks : Ticks) \E_(coins : Coins)
      ((may_be_picked ticks j (coins (owner j)))%:R
       * (injectiveb ticks && overflows w entry ticks coins j)%:R)
    <= chance * tentative.
  rewrite mem_filter => /andP[_ listed].
  have [turns [turns_gt0 supplied short]] := turns_of_row w_low listed.
  have planned_gt0 : 0 < (1 - epsilon) * B by rewrite mulr_gt0 // subr_gt0.
  have demand_ge0 c : 0 <= demand entry c by case/andP: (demand_shares listed c).
  apply: (@rarely _ _ _ _ _ ((1 - epsilon) * B * (turns / N%:R)) _ _ _ _ _ _
            (fun h U => may_pick owner (x h U) j)) => //.
  - move=> h U i coin; rewrite sumr_ge0 => [|c _]; last exact: mulr_ge0.
    apply/(le_trans _ (one_sure_pick owner (x_shares h U) i coin))/ler_sum => c _.
    by rewrite ler_pimull //; case/andP: (demand_shares listed c).
  - move=> h U; apply: le_trans (_ : \sum_c demand entry c * x h U c <= _).
      rewrite [leRHS](partition_big owner predT) //; apply: ler_sum => i _.
      rewrite expectation_sum; apply: ler_sum => c _.
      by rewrite expectationMl ler_wpmul2l // chance_surely_picks_le.
    have [[_ /(_ _ _ (map_f _ supplied)) +] _ _] := x_solves h U.
    by rewrite /= mulrA -(ler_row _ _ listed) -(load_of_row (packing_B problem)) /time; lra.
  - by rewrite ltW // mulr_gt0 // divr_gt0.
  - by rewrite mulrCA ler_pmul2l // mulrA ler_pdivr_mulr.
have := ler_expectation (fun ticks => ler_expectation (fun coins =>
  tentative_is_packed_unless w_high ticks coins j)).
under eq_expectation do
  rewrite (expectation_draw _ (owner j) (fun coin => (may_be_picked _ _ coin)%:R)) ?card_ord //.
under [leRHS]eq_expectation do rewrite 2!expectationD expectation_sum.
rewrite -/tentative 2!expectationD expectation_sum big_seq.
have := ler_sum (rows_of rows demand j) rare.
rewrite -[leRHS]big_seq big_const_seq iter_addr_0 count_predT -(mulr_natl (chance * tentative)).
have share_le : \E_(ticks : Ticks) plan ticks (owner j) j <= tentative.
  by apply: ler_expectation => ticks; apply: chance_may_pick_ge (x_shares _ _) _ (x_once _ _) _.
have : (1 - d%:R * chance) * (\E_(ticks : Ticks) plan ticks (owner j) j)
    <= (1 - d%:R * chance) * tentative.
  by rewrite ler_wpmul2l // subr_ge0.
have : (size (rows_of rows demand j))%:R * (chance * tentative) <= d%:R * (chance * tentative).
  rewrite (size_of_rows (packing_sizes problem) (packing_B problem)).
  rewrite ler_wpmul2r ?ler_nat ?(packing_d problem).2 // mulr_ge0 //.
  by do 2!apply: expectation_ge0 => ?.
by have := mean_flaws_le; lra.
Qed.
End Acceptance.
