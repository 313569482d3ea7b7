(** How much a feasible schedule can hold, and so why OPT is at most OPT*.

    For one duration, cut the horizon into turns whose items all overlap. For any durations, the
    time served up to an instant grows no faster than the number of slots. *)
From Tempsec Require Import Model Feasibility.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma sum_le_cover (turns : nat) (in_turn : nat -> pred Contract) f schedule (limit : rational) :
  {in schedule, forall c, 0 <= f c /\ exists2 k, (k < turns)%N & in_turn k c} ->
  (forall k, \sum_(c <- schedule | in_turn k c) f c <= limit) ->
  \sum_(c <- schedule) f c <= turns%:R * limit.
Proof.
move=> covered fits; rewrite mulr_natl -[turns in leRHS]card_ord -sumr_const.
apply: le_trans (ler_sum _ (fun (k : 'I_turns) _ => fits k)).
rewrite (exchange_big_dep predT) //= !big_seq; apply: ler_sum => c /covered[ge0 [k small in_k]].
by rewrite (bigD1 (Ordinal small)) //= ler_addl sumr_ge0.
Qed.

Section Turns.
Variables (setting : Setting) (schedule : seq Contract) (resource : text) (limit : rational).
Let gamma := Setting.gamma setting.
Hypotheses (gamma_gt0 : 0 < gamma) (limit_ge0 : 0 <= limit).
Hypothesis listed : (resource, limit) \in limits setting.
Hypothesis demands : all no_negative_demand schedule.
Hypothesis on_time : all (fun c => is_on_time c && (Contract.duration c == gamma)) schedule.
Hypothesis fits : feasible setting schedule.

Let in_turn (k : nat) c :=
  let start := k%:R * gamma in
  (start <= Contract.arrival c) &&
  if Setting.half_open setting then Contract.arrival c < start + gamma
  else Contract.arrival c <= start + gamma.

Lemma turn_fits k : \sum_(c <- schedule | in_turn k c) use resource c <= limit.
Proof.
apply: (@overlapping_contracts_fit setting) => // [start _ | a b /(allP on_time)/andP[_ /eqP Da] _].
  exact: fits.
rewrite /in_turn /is_held Da => + + ->.
by case: (_ \in _) => //=; case: Setting.half_open; lra.
Qed.

Lemma turns_cover_the_horizon : exists2 turns : nat, Setting_turns setting = turns%:R
  & forall c, is_on_time c -> exists2 k, (k < turns)%N & in_turn k c.
Proof.
have ratio (x : rational) : 0 <= x -> 0 <= x / gamma by move=> ?; rewrite divr_ge0 // ltW.
rewrite /Setting_turns /in_turn -/gamma mulNr -/(ceil _); case: Setting.half_open.
  have [turns [-> _]] := floorP (ratio 1 ler01); rewrite ltr_pdivr_mulr // => enough.
  exists turns.+1 => [|c /andP[/ratio/floorP[k [_ low high]] late]]; first by rewrite mulrSr.
  move: low high; rewrite ler_pdivl_mulr // ltr_pdivr_mulr // mulrSr => low high.
  by exists k; rewrite -?(ltr_nat [numDomainType of rational]) /=; nra.
have [turns [-> + _]] := ceilP (ratio 1 ler01); rewrite ler_pdivr_mulr // => enough.
exists turns => // c /andP[/[dup] early /ratio/ceilP[k [_ high low]] late].
move: low high; rewrite ltr_pdivl_mulr // ler_pdivr_mulr //.
case: k => [|k]; [exists 0%N | exists k]; rewrite -?(ltr_nat [numDomainType of rational]) /=;
  rewrite ?mulrSr in low high *; nra.
Qed.

Lemma total_use_is_bounded : \sum_(c <- schedule) use resource c <= Setting_turns setting * limit.
Proof.
have [turns -> covered] := turns_cover_the_horizon; apply: sum_le_cover turn_fits => c c_in.
by split; [apply/use_ge0/(allP demands) | case/andP: (allP on_time c c_in) => /covered].
Qed.
End Turns.

Lemma time_served_is_bounded (B : rational) (amount : Contract -> rational) schedule until :
  0 <= B -> (forall c, 0 <= amount c) -> 0 <= until ->
  all (fun c => 0 <= Contract.arrival c <= until) schedule ->
  (forall instant, \sum_(c <- schedule |
     Contract.arrival c <= instant < Contract.arrival c + Contract.duration c) amount c <= B) ->
  \sum_(c <- schedule) amount c * Num.min (Contract.duration c) (until - Contract.arrival c) <=
  B * until.
Proof.
move=> B_ge0 amounts; have [k] := ubnP (size schedule).
elim: k schedule until => // k IH schedule until.
move=> small until_ge0 /allP begun fits.
have [/latest_start[latest [latest_in _ is_latest]] | none] := boolP (has predT schedule);
  last by rewrite big_hasC // mulr_ge0.
pose start := Contract.arrival latest; have /andP[start_ge0 start_le] := begun _ latest_in.
have so_far : \sum_(c <- schedule)
    amount c * Num.min (Contract.duration c) (start - Contract.arrival c) <= B * start.
  rewrite (big_rem latest) //= subrr -[leRHS]add0r ler_add ?mulr_ge0_le0 ?le_minl ?lexx ?orbT //.
  apply: IH => // [| | instant].
  - by move: small; rewrite (perm_size (perm_to_rem latest_in)).
  - by apply/allP => c /mem_rem c_in; rewrite is_latest //; case/andP: (begun c c_in) => ->.
  - by apply: le_trans (fits instant); rewrite [leRHS](big_rem latest) //= ler_addr; case: ifP.
have -> : B * until = B * start + B * (until - start) by ring.
apply: le_trans (ler_add so_far (ler_wpmul2r _ (fits start))); last by rewrite subr_ge0.
rewrite mulr_suml [X in _ + X]big_mkcond -big_split !big_seq; apply: ler_sum => c c_in /=.
have := amounts c; have := is_latest c c_in isT; rewrite -/start /Order.min in start_le *.
by do 3!case: ifP; nra.
Qed.

(** No resource serves for longer than until 1 + γ, whatever the durations. *)
Lemma total_service_is_bounded setting schedule resource limit :
  let gamma := Setting.gamma setting in 0 < gamma -> (resource, limit) \in limits setting ->
  all (fun c => [&& is_on_time c, Contract.duration c <= gamma & no_negative_demand c]) schedule ->
  feasible setting schedule ->
  \sum_(c <- schedule) use resource c * Contract.duration c <= limit * (1 + gamma).
Proof.
move=> gamma gamma_gt0 listed /allP valid fits; pose amount c := `|use resource c|.
have amountE c : c \in schedule -> amount c = use resource c.
  by case/valid/and3P=> _ _ /use_ge0 ?; apply: ger0_norm.
have serves instant : \sum_(c <- schedule |
    Contract.arrival c <= instant < Contract.arrival c + Contract.duration c) amount c <= limit.
  apply: le_trans (fits instant _ _ listed); rewrite big_mkcond [leRHS]big_mkcond !big_seq.
  apply: ler_sum => c /amountE <-; have : 0 <= amount c := normr_ge0 _.
  by rewrite /is_held; case: (resource \in _); case: Setting.half_open; do ?case: ifP; lra.
apply: le_trans (time_served_is_bounded _ (fun c => normr_ge0 _) _ _ serves).
- rewrite !big_seq; apply: ler_sum => c c_in; rewrite -/(amount c) amountE // min_l //.
  by case/and3P: (valid c c_in); rewrite /is_on_time; lra.
- by apply: le_trans (serves 0); apply: sumr_ge0 => c _; apply: normr_ge0.
- by lra.
by apply/allP => c /valid/and3P[]; rewrite /is_on_time; lra.
Qed.

Section Slots.
Variables (gamma : rational) (B : nat) (half_open : bool) (elapsed : rational -> rational).
Variable schedule : seq Contract.
Let setting := Setting.make gamma [:: (SLOTS, B%:R)] [::] half_open elapsed.
Hypotheses (gamma_gt0 : 0 < gamma) (on_time : all is_on_time schedule).
Hypothesis fits : feasible setting schedule.

Lemma feasible_schedules_are_small : all (identical_item gamma) schedule ->
  (size schedule)%:R <= B%:R * if half_open then floor (1 / gamma) + 1 else ceil (1 / gamma).
Proof.
move=> /allP items; have := @total_use_is_bounded setting schedule SLOTS B%:R.
rewrite /Setting_turns /= mulNr mulrC -sum1_size natr_sum.
rewrite (eq_big_seq (fun=> 1)) => [|c /items/andP[/use_of_slots //]].
apply; rewrite ?ler0n ?mem_head //; apply/allP => c c_in.
  have /andP[/and3P[_ _ /eqP demand] _] := items c c_in.
  by rewrite /no_negative_demand demand.
by case/andP: (items c c_in) => _ ->; rewrite (allP on_time).
Qed.

Lemma feasible_schedules_are_short : all (lengths_item gamma) schedule ->
  total_duration schedule <= B%:R * (1 + gamma).
Proof.
move=> /allP items.
apply: le_trans (@total_service_is_bounded setting schedule SLOTS _ _ (mem_head _ _) _ fits) => //.
  by rewrite /total_duration !big_seq; apply: ler_sum => c /items/use_of_slots->; rewrite mul1r.
apply/allP => c c_in; have /and3P[_ /andP[_ ->] /eqP demand] := items c c_in.
by rewrite (allP on_time) // /no_negative_demand demand.
Qed.
End Slots.

Section Relaxations.
Variables (n : nat) (item : 'I_n -> Contract) (gamma : rational) (taken : {set 'I_n}).
Hypotheses (gamma_gt0 : 0 < gamma) (on_time : forall j, is_on_time (item j)).
Let schedule := [seq item j | j in taken].

Let every (P : pred Contract) : (forall j, P (item j)) -> all P schedule.
Proof. by move=> holds; apply/allP => _ /mapP[j _ ->]. Qed.

Let indicator_shares : shares (indicator taken).
Proof. by move=> j; rewrite /indicator; case: (_ \in _); lra. Qed.

Lemma sum_indicator f : \sum_j indicator taken j * f (item j) = \sum_(c <- schedule) f c.
Proof.
rewrite big_image [RHS]big_mkcond; apply: eq_bigr => j _.
by rewrite /indicator; case: (_ \in _); rewrite ?mul1r ?mul0r.
Qed.

Lemma identical_is_relaxed B : (forall j, identical_item gamma (item j)) ->
  feasible (slots gamma B) schedule -> identical_relaxation gamma B (indicator taken).
Proof.
move=> /every items /feasible_schedules_are_small small; split=> //.
apply: le_trans (small gamma_gt0 (every on_time) items).
rewrite -sum1_size natr_sum -(sum_indicator (fun=> 1)).
by apply: ler_sum => j _; rewrite mulr1.
Qed.

Lemma lengths_is_relaxed B : (forall j, lengths_item gamma (item j)) ->
  feasible (slots gamma B) schedule -> lengths_relaxation item gamma B (indicator taken).
Proof.
move=> /every items /feasible_schedules_are_short short; split=> //.
by rewrite (sum_indicator Contract.duration); apply: short => //; apply: every.
Qed.

Lemma packing_is_relaxed capacities : (forall j, packing_item gamma (item j)) ->
  feasible (plain gamma capacities) schedule ->
  packing_relaxation item gamma capacities (indicator taken).
Proof.
move=> items fits; split=> // resource _ /mapP[[name limit] listed [-> ->]].
have {}listed : (name, limit) \in limits (plain gamma capacities) by rewrite /limits cats0.
have demands : all no_negative_demand schedule by apply: every => j; case/and3P: (items j).
rewrite (sum_indicator (use name)) /ceil -mulNr.
apply: (@total_use_is_bounded (plain gamma capacities)) => //.
  apply: le_trans (fits 0 _ _ listed); rewrite big_seq_cond sumr_ge0 // => c /andP[c_in _].
  exact/use_ge0/(allP demands).
by apply: every => j; rewrite on_time; case/and3P: (items j).
Qed.

Lemma schedules_are_relaxed :
  let x := indicator taken in
  [/\ worth item x = total_value schedule,
    forall B, (forall j, identical_item gamma (item j)) ->
      feasible (slots gamma B) schedule -> identical_relaxation gamma B x,
    forall B, (forall j, lengths_item gamma (item j)) ->
      feasible (slots gamma B) schedule -> lengths_relaxation item gamma B x
    & forall capacities, (forall j, packing_item gamma (item j)) ->
      feasible (plain gamma capacities) schedule -> packing_relaxation item gamma capacities x].
Proof.
exact: And4 (sum_indicator _) identical_is_relaxed lengths_is_relaxed packing_is_relaxed.
Qed.
End Relaxations.
