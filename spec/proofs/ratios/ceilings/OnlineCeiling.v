(** No online algorithm earns much of OPT both on many items of one value, and on the same with one
    precious item more. To earn on the first it must keep its slots busy. The precious item meets
    the same run, and then seldom finds a free slot. *)
From Tempsec Require Import Model Expectation Order Optimum BestPlan IdenticalItems.
From Tempsec Require Import CeilingModel CeilingBounds AlikeItems OnlineAlgorithms.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma pairwise_split (A : eqType) (ordered : rel A) (P : pred A) s : pairwise ordered s ->
  (forall a b, ordered a b -> P b -> P a) -> s = filter P s ++ filter (predC P) s.
Proof.
move=> + closed; elim: s => //= a s IH /andP[/allP first /IH {}IH].
case: ifP => [_ | no] /=; first by rewrite -IH.
suff none : filter P s = [::] by rewrite {1}IH none.
by rewrite -(filter_pred0 s); apply: eq_in_filter => b /first/closed/contraFF->.
Qed.

Section AnyAlgorithm.
Variables (gamma : rational) (B : nat) (algorithm : seq Contract -> seq State).
Hypotheses (gamma_gt0 : 0 < gamma) (online : schedules_online (slots gamma B) algorithm).
Notation schedule arrivals := (schedule_of (algorithm arrivals)).
Let grows := schedule_grows online.
Let is_among := schedule_is_among online.
Let few_run arrivals := @few_are_running _ _ _ online arrivals.

Lemma value_of_part part whole : subseq part whole -> all (identical_item gamma) whole ->
  total_value part <= total_value whole.
Proof.
case/perm_to_subseq=> rest same; rewrite (perm_all _ same) all_cat => /andP[_ /allP items].
rewrite /total_value (perm_big _ same) big_cat ler_addl big_seq sumr_ge0 // => c.
by case/items/andP=> /and3P[].
Qed.

Section Items.
Variables (n N : nat) (item : 'I_n -> Contract).
Hypothesis items_valid : valid item (identical_item gamma).
Implicit Type ticks : {ffun 'I_n -> 'I_N}.
Notation arrivals ticks := (map (arrived item ticks) (order ticks)).

Definition sooner ticks (l : nat) := [seq j <- order ticks | (ticks j < l)%N].

Definition has_free_slot ticks (l : nat) :=
  (count (is_running gamma (l.+1%:R / N%:R))
     (schedule (map (arrived item ticks) (sooner ticks l))) < B)%N.

Definition blocks (l : nat) c := Contract.arrival c < l.+1%:R / N%:R <= Contract.arrival c + gamma.

Lemma blocked_or_free ticks l :
  (count (blocks l) (schedule (arrivals ticks)) + has_free_slot ticks l <= B)%N.
Proof.
have running : subpred (blocks l) (is_running gamma (l.+1%:R / N%:R)).
  by move=> c /andP[/ltW ? ?]; apply/andP.
case free : has_free_slot; last first.
  by rewrite addn0 (leq_trans (sub_count running _)) ?few_run ?arrivals_are_identical.
rewrite (@pairwise_split _ _ (fun j => ticks j < l)%N _ (order_is_sorted ticks)) => [|i j];
  last first.
  by case/orP=> [/ltn_trans | /andP[/eqP-> _]] //; apply.
rewrite map_cat; set later := map _ (filter (predC _) _).
have [added /(leq_count_subseq (blocks l)) + ->] :=
  grows (map (arrived item ticks) (sooner ticks l)) later.
rewrite count_cat (@eq_in_count _ _ pred0 later) ?count_pred0 ?leqn0 => [/eqP-> | _ /mapP[j + ->]].
  by rewrite addn0 addn1 (leq_ltn_trans (sub_count running _)).
rewrite mem_filter /blocks arrivedE /= -leqNgt => /andP[late _].
by rewrite le_gtF // ler_wpmul2r ?invr_ge0 ?ler0n ?ler_nat.
Qed.

(** Each accepted item blocks a slot for [w] ticks. *)
Lemma busy_or_free ticks w : (0 < N)%N -> w%:R <= gamma * N%:R ->
  (size (schedule (arrivals ticks)) * w + \sum_(l < N) has_free_slot ticks l <= (N + w) * B)%N.
Proof.
rewrite -(ltr0n rational_numDomainType) => N_gt0 short.
rewrite -[in leqRHS](card_ord (N + w)) -sum_nat_const.
apply: leq_trans (leq_sum _ (fun (l : 'I_(N + w)) _ => blocked_or_free ticks l)).
rewrite big_split leq_add //=; last by rewrite big_split_ord leq_addr.
under eq_bigr do rewrite -sum1_count big_mkcond.
rewrite exchange_big -sum1_size big_distrl /= !big_seq leq_sum // => c.
case/(mem_subseq (is_among _))/mapP=> j _ ->.
have -> : (N + w = (ticks j).+1 + w + (N - (ticks j).+1))%N by rewrite addnAC subnKC.
rewrite big_split_ord; apply: leq_trans (leq_addr _ _).
rewrite big_split_ord; apply: leq_trans (leq_addl _ _).
rewrite mulnC -[w in (w * 1)%N]card_ord -sum_nat_const leq_sum // => i _.
rewrite ifT // /blocks arrivedE /= ltr_pmul2r ?invr_gt0 // ltr_nat ltnS leq_addr /=.
rewrite ler_pdivr_mulr // mulrDl divfK ?gt_eqF // -addnS natrD ler_add2l (le_trans _ short) //.
by rewrite ler_nat.
Qed.
End Items.

Section OneMore.
Variables (n N : nat) (item : 'I_n.+1 -> Contract).
Notation others := (item \o lift ord0).
Notation precious := (Contract.value (item ord0)).
Hypotheses (N_gt0 : (0 < N)%N) (items_valid : valid item (identical_item gamma)).
Hypothesis alike : are_alike others gamma.

Lemma meets_the_same_run (ticks : {ffun 'I_n.+1 -> 'I_N}) (rest := without ord0 ticks) :
  map (arrived item ticks) (earlier ticks ord0)
  = map (arrived others rest) (sooner rest (ticks ord0)).
Proof.
suff -> : earlier ticks ord0 = map (lift ord0) (sooner rest (ticks ord0)).
  by rewrite -map_comp; apply: eq_map => j; rewrite /= !arrivedE ffunE.
apply: (irr_sorted_eq (@before_transitive _ _ ticks) (before_irreflexive ticks)) => [|| i].
- exact/pairwise_sorted/pairwise_filter/order_is_sorted.
- apply/pairwise_sorted; rewrite pairwise_map.
  apply/pairwise_filter/(sub_pairwise _ (order_is_sorted _)).
  by move=> i j; rewrite /before !ffunE.
rewrite mem_filter mem_sort mem_enum /before ltn0 andbF orbF andbT.
case: (unliftP ord0 i) => [j|] ->; last by rewrite ltnn; apply/esym/mapP => -[].
by rewrite (mem_map (@lift_inj _ _)) mem_filter mem_sort mem_enum ffunE andbT.
Qed.

Lemma precious_needs_a_free_slot (ticks : {ffun 'I_n.+1 -> 'I_N}) :
  total_value (schedule (map (arrived item ticks) (order ticks)))
  <= n%:R + precious * (has_free_slot others (without ord0 ticks) (ticks ord0))%:R.
Proof.
have identical listed := arrivals_are_identical id ticks listed items_valid.
have total : total_value (map (arrived item ticks) (order ticks)) = n%:R + precious.
  rewrite /total_value big_map (perm_big _ (perm_order _)) big_ord_recl arrivedE addrC /=.
  by rewrite (eq_bigr (fun=> 1)) ?sumr_const ?card_ord // => j _; rewrite arrivedE; apply: alike.2.
rewrite /has_free_slot -meets_the_same_run; case: ltnP => [_ | full].
  by rewrite mulr1 -total value_of_part ?is_among.
have [later orderE] := order_around ticks ord0; rewrite orderE in total *.
set first := map _ (earlier _ _) in full; set newest := arrived item ticks ord0.
have refused : schedule (rcons first newest) = schedule first.
  have := few_run (time (ticks ord0)) (identical (rcons (earlier ticks ord0) ord0)).
  rewrite map_rcons; have [_ [// | ->]] := online.2 first newest.
  rewrite -cats1 count_cat /= {2}/is_running /newest arrivedE /= lexx ler_addl ltW //.
  by rewrite addn1 ltnNge full.
rewrite -cat_rcons map_cat map_rcons.
have [added within ->] := grows (rcons first newest) (map (arrived item ticks) later).
rewrite refused (le_trans (value_of_part (cat_subseq (is_among _) within) _)) -?map_cat //.
by move: total; rewrite /total_value !big_map !big_cat big_cons arrivedE /=; lra.
Qed.

Lemma cannot_earn_on_both : 0 < precious ->
  gamma * expected_value others algorithm N + expected_value item algorithm N / precious
  <= B%:R * (1 + gamma) + n%:R / N%:R + n%:R / precious.
Proof.
move=> precious_gt0; have ticks_gt0 : (0 < #|'I_N|)%N by rewrite card_ord.
have N_pos : 0 < N%:R :> rational by rewrite ltr0n.
pose free (ticks : {ffun 'I_n -> 'I_N}) := \E_(l : 'I_N) (has_free_slot others ticks l)%:R.
have lucky : expected_value item algorithm N <= n%:R + precious * expectation free.
  apply: le_trans (ler_expectation precious_needs_a_free_slot) _.
  rewrite expectationD expectationMl expectation_const ?draws_gt0 // ler_add2l ler_pmul2l //.
  rewrite -(expectation_without N_gt0 ord0 free) (expectation_redraw ticks_gt0 ord0).
  apply: ler_expectation => ticks; apply: ler_expectation => l; rewrite redraw_same.
  by rewrite [without _ _](_ : _ = without ord0 ticks) //; apply/ffunP => j; rewrite !ffunE.
suff : gamma * expected_value others algorithm N + expectation free
  <= B%:R * (1 + gamma) + n%:R / N%:R.
  by move: lucky; rewrite -ler_subl_addl -ler_pdivr_mull //; lra.
rewrite -expectationMl -expectationD
  -[leRHS](expectation_const _ (draws_gt0 [finType of 'I_n] ticks_gt0)).
apply: ler_expectation => ticks; have [w [_ short long]] := floorP (ltW (mulr_gt0 gamma_gt0 N_pos)).
have := busy_or_free alike.1 ticks N_gt0 short.
have among := is_among (map (arrived others ticks) (order ticks)).
have := size_subseq among; rewrite size_map size_sort size_enum_ord.
rewrite /total_value (eq_big_seq (fun=> 1%:R)) => [|c /(mem_subseq among)/mapP[j _ ->]]; last first.
  by rewrite arrivedE; apply: alike.2.
rewrite -natr_sum sum1_size /free /expectation card_ord -natr_sum.
rewrite -(ler_pmul2r N_pos) !mulrDl !divfK ?gt_eqF //.
move: (size _) (\sum_(l < N) _)%N => taken idle.
rewrite -!(ler_nat rational_numDomainType) !(natrD, natrM).
have := ler_wpmul2l (ler0n _ taken) (ltW long); have := ler_wpmul2l (ler0n _ B) short.
by rewrite mulrSr; lra.
Qed.
End OneMore.
End AnyAlgorithm.

Section OnlineCeiling.
Variables (gamma : rational) (B : nat).
Hypothesis gamma_gt0 : 0 < gamma.

Lemma others_are_valid n (item : 'I_n.+1 -> Contract) is_item :
  valid item is_item -> valid (item \o lift ord0) is_item.
Proof. by case=> ids items; split=> [i j /ids/lift_inj | j] //; apply: items. Qed.

Lemma optimum_takes_one n (item : 'I_n -> Contract) j N : (0 < B)%N -> (0 < N)%N ->
  valid item (identical_item gamma) ->
  Contract.value (item j) <= expected_optimum item (slots gamma B) N.
Proof.
move=> B_gt0 N_gt0 items.
rewrite -[leLHS](@expectation_const [finType of {ffun 'I_n -> 'I_N}]) ?draws_gt0 ?card_ord //.
apply: ler_expectation => ticks; apply: le_trans (le_optimum (taken := [set j]) _).
  by rewrite value_of_choice big_set1.
apply/(is_feasible_choice _ id _ _ _ items) => instant; apply: leq_trans B_gt0.
by rewrite -(cards1 j) setIdE subset_leq_card ?subsetIl.
Qed.

Theorem no_online_algorithm_beats_the_ceiling ratio : (0 < B)%N -> online_ceiling gamma B < ratio ->
  exists n (item : 'I_n.+1 -> Contract) N0, valid item (identical_item gamma) /\
  forall N (Seed : finType) (algorithm : Seed -> seq Contract -> seq State),
  (N0 <= N)%N -> (0 < #|Seed|)%N ->
  (forall seed, schedules_online (slots gamma B) (algorithm seed)) ->
  let falls_short m (some : 'I_m -> Contract) :=
    expectation (fun seed => expected_value some (algorithm seed) N)
    < ratio * expected_optimum some (slots gamma B) N in
  falls_short n.+1 item \/ falls_short n (item \o lift ord0).
Proof.
move=> B_gt0; have B_pos : 0 < B%:R :> rational by rewrite ltr0n.
have span := whole_turns_span gamma_gt0; rewrite ltr_pdivr_mulr => [above|]; last nra.
have ratio_gt0 : 0 < ratio by rewrite -(@pmulr_lgt0 _ (1 + B%:R * (gamma * ceil (1 / gamma)))); nra.
pose gap := (ratio * (1 + B%:R * (gamma * ceil (1 / gamma))) - B%:R * (1 + gamma)) / 3.
have gap_gt0 : 0 < gap by rewrite /gap; lra.
have [|n [N0 filled]] := @many_items_fill_the_slots id id 1 gamma _ B (fun _ _ _ => erefl)
  (fun=> id) _ ltr01 gamma_gt0 (divr_gt0 gap_gt0 (mulr_gt0 ratio_gt0 gamma_gt0)).
  by move=> *; rewrite mul1r.
have [m large] := archimedean (n%:R / gap).
have small k : (m <= k)%N -> n%:R / k.+1%:R < gap.
  move=> more; rewrite ltr_pdivr_mulr ?ltr0Sn // mulrC -ltr_pdivr_mulr //.
  by rewrite (lt_trans large) ?ltr_nat.
pose item := numbered_items gamma (fun j : 'I_n.+1 => (if j == ord0 then m.+1 else 1)%N%:R).
have items : valid item (identical_item gamma).
  by apply: numbered_items_are_valid => // j; apply: ler0n.
have alike : are_alike (item \o lift ord0) gamma by split; first exact: others_are_valid.
exists n, item, (maxn N0 m).+1; split=> // -[// | N] Seed algorithm.
rewrite ltnS geq_max => /andP[fine finer] seeds online /=.
have := ler_expectation
  (fun seed => cannot_earn_on_both gamma_gt0 (online seed) (ltn0Sn N) items alike (ltr0Sn _ m)).
rewrite expectationD expectationMl expectationMr expectation_const // [Contract.value _]/=.
have := ler_wpmul2l (ltW ratio_gt0) (optimum_takes_one ord0 B_gt0 (ltn0Sn N) items).
have := ler_wpmul2l (ltW (mulr_gt0 ratio_gt0 gamma_gt0)) (filled _ N.+1 alike fine).
rewrite mulrBr [_ * (gap / _)]mulrC divfK ?gt_eqF ?mulr_gt0 // [Contract.value _]/=.
move: (expected_optimum_under _ _ _ _) (expected_optimum_under _ _ _ _) => best best'.
move: (expectation _) (expectation _) => earned earned' busy lucky both.
case: (ltrP earned (ratio * best)) => [|/(le_trans lucky)]; first by left.
rewrite -ler_pdivl_mulr ?ltr0Sn // => ?; right; rewrite -(ltr_pmul2l gamma_gt0).
by move: busy (small _ finer) (small _ (leqnn m)); rewrite /gap; lra.
Qed.

Theorem online_ratio_le_ceiling algorithm ratio : (0 < B)%N ->
  schedules_online (slots gamma B) algorithm ->
  (forall n (item : 'I_n -> Contract), valid item (identical_item gamma) ->
    competitive_against (expected_optimum item (slots gamma B)) ratio
      (expected_value item algorithm)) ->
  ratio <= online_ceiling gamma B.
Proof.
move=> B_gt0 online earns; case: lerP => // above.
pose loss := (ratio - online_ceiling gamma B) / 2.
have [loss_gt0 still] : 0 < loss /\ online_ceiling gamma B < ratio - loss by rewrite /loss; lra.
have [n [item [N0 [items short]]]] := no_online_algorithm_beats_the_ceiling B_gt0 still.
have [N1 on_all] := earns _ _ items _ loss_gt0.
have [N2 on_others] := earns _ _ (others_are_valid items) _ loss_gt0.
have one_seed : (0 < #|'I_1|)%N by rewrite card_ord.
have := short (maxn N0 (maxn N1 N2)) _ (fun=> algorithm) (leq_maxl _ _) one_seed (fun=> online).
by rewrite /= !expectation_const // !ltNge on_all ?on_others ?leq_max ?leqnn ?orbT // => -[].
Qed.
End OnlineCeiling.

Theorem one_slot_allows_half_of_OPT gamma algorithm ratio :
  0 < gamma -> ceil (1 / gamma) = 1 / gamma -> schedules_online (slots gamma 1) algorithm ->
  (forall n (item : 'I_n -> Contract), valid item (identical_item gamma) ->
    competitive_against (expected_optimum item (slots gamma 1)) ratio
      (expected_value item algorithm)) ->
  ratio <= (1 + gamma) / 2.
Proof.
move=> gamma_gt0 whole /(online_ratio_le_ceiling gamma_gt0 (ltnSn 0))/[apply].
by rewrite /online_ceiling whole !mul1r mulfV ?gt_eqF.
Qed.
