(** The translated Algorithm 2, in terms of numbered items and options. An option is tentative if
    its item's coin picks it, and then accepted if its own rows have room. *)
From Tempsec Require Import Model Constructs Feasibility Runs Order PackingModel OptionsModel Coins.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma names_of_scaled factor sizes : map fst (scaled factor sizes) = map fst sizes.
Proof. by rewrite -map_comp. Qed.

Lemma names_of_supplies turns capacities budgets :
  map fst (supplies turns capacities budgets) = map fst (capacities ++ budgets).
Proof. by rewrite !map_cat names_of_scaled. Qed.

Lemma scaled_limitsE F gamma capacities budgets now epsilon :
  uniq (map fst (capacities ++ budgets)) ->
  scaled_limits (resources_under F gamma capacities budgets) now epsilon =
  scaled (now * (1 - epsilon)) (supplies gamma^-1 capacities budgets).
Proof.
move=> distinct; rewrite /scaled_limits /=; move: (now * _) => factor.
set held := collect capacities _; set spent := collect budgets _.
have -> : held = scaled factor (scaled gamma^-1 capacities).
  rewrite /held /collect; elim: (capacities) => //= -[name size] rest -> /=.
  by rewrite mulrAC mulrA.
have -> : spent = scaled factor budgets.
  by rewrite /spent /collect; elim: (budgets) => //= -[name size] rest ->.
have := distinct; rewrite map_cat cat_uniq => /and3P[? _ ?].
rewrite ![dict (scaled _ _)]dict_of_distinct ?names_of_scaled // -map_cat.
by rewrite dict_of_distinct // names_of_scaled names_of_supplies.
Qed.

Section Run.
Variables (n m N M : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).
Variables (T F : rational -> rational) (gamma epsilon : rational).
Variables capacities budgets : seq (text * rational).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Variables (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}).
Let setting := resources_under F gamma capacities budgets.
Let run arrivals := scale_packing arrivals setting epsilon solve.
Let arrival := request_with_options offer owner T ticks coins.

Definition solved_share c := let j := owner c in
  lookup (solve (map arrival (rcons (earlier ticks j) j))
                (scaled (time (ticks j) * (1 - epsilon)) (supplies gamma^-1 capacities budgets)))
         (offered offer owner T ticks c).

(** The solution of the LP at each item's arrival. *)
Variable solution : 'I_n -> 'I_m -> rational.
Let choice j := picked owner (solution j) j (coins j).
Let item j := oapp offer (Contract.make [::] 0 0 gamma 0 [::] None) (choice j).
Let is_rounded_up j : bool := choice j.
Let is_taken := is_scheduled ticks item T setting run arrival is_rounded_up.

Definition is_picked c := picks owner (solution (owner c)) c (coins (owner c)).
Definition is_packed c := is_picked c && is_taken (owner c).

(** Whether item [i], if it was accepted, has not given a resource back when [j] comes. *)
Definition keeps resource i j :=
  (resource \in map fst budgets) || (T (time (ticks j)) <= T (time (ticks i)) + gamma).

Variables (B : rational) (d : nat).
Hypothesis problem : packing_problem offer gamma capacities budgets B d.
Hypothesis quantiles : is_quantile T F.
Hypothesis solution_shares : forall j, shares (solution j).
Hypothesis solves : forall c, solved_share c = solution (owner c) c.

Let steps := scale_packing_proceeds setting epsilon solve.
Let items j : packing_item gamma (item j).
Proof.
rewrite /item; case: choice => [c|]; first exact: (packing_items problem).
by rewrite /packing_item /= eqxx.
Qed.
Let durationE j : Contract.duration (item j) = gamma.
Proof. by have /and3P[_ /eqP] := items j. Qed.
Let demands j : no_negative_demand (item j). Proof. by have /and3P[] := items j. Qed.

Let proposes j : rounded setting epsilon solve (map arrival (earlier ticks j)) (arrival j) =
  if is_rounded_up j then [:: arrived_under item T ticks j] else [::].
Proof.
rewrite /rounded scaled_limitsE ?(packing_names problem) // -map_rcons.
rewrite (@round_randomlyE _ _ _ owner _ (solution_shares j) _ _
  (offered offer owner T ticks) j (coins j)) //.
  rewrite /offered [in RHS]arrivedE /is_rounded_up /item /choice /picked.
  by case: pickP => // c /andP[/eqP own _]; rewrite arrivedE ffunE own.
by move=> c <-; rewrite -solves [Setting.elapsed _ _](quantile_inverts quantiles) ?time_in_unit.
Qed.

Let by_option (P : pred 'I_n) (f : Contract -> rational) :
  \sum_(i | is_rounded_up i && P i) f (item i) = \sum_(c | is_picked c && P (owner c)) f (offer c).
Proof.
rewrite big_mkcondl [RHS](partition_big owner P) => [|c /andP[] //]; apply: eq_bigr => j Pj.
transitivity (\sum_(c | (owner c == j) && picks owner (solution j) c (coins j)) f (offer c)).
  by rewrite sum_picks // /is_rounded_up /item /choice; case: picked.
by apply: eq_bigl => c; rewrite /is_picked; case: eqP => [-> | _]; rewrite ?Pj ?andbT ?andbF.
Qed.

Lemma value_of_packing :
  total_value (schedule_of (run (map arrival (order ticks)))) =
  \sum_(c | is_packed c) Contract.value (offer c).
Proof.
rewrite (value_of_run steps proposes) -(by_option is_taken); apply: eq_bigl => j.
by rewrite andbA andbb.
Qed.

Lemma packed_items_fit j entry : entry \in capacities ++ budgets ->
  \sum_(i | [&& before ticks i j, is_taken i & keeps entry.1 i j])
    use entry.1 (item i) <= entry.2.
Proof.
case: entry => resource limit listed /=.
have : feasible setting (schedule_of (run (map arrival (order ticks)))).
  apply: scale_packing_is_feasible.
    by apply: sub_all (packing_sizes problem) => ? /ltW.
  rewrite all_map; apply/allP => i _; rewrite /= all_map; apply/allP => c _.
  by rewrite /= /offered arrivedE; case/and3P: (packing_items problem c).
move=> /(_ (T (time (ticks j))) resource limit listed); apply: le_trans.
rewrite (schedule_of_prefix steps proposes (esym (cats0 _))) big_map big_filter_cond.
rewrite [leRHS](perm_big _ (perm_order ticks)) /= [leLHS]big_mkcond [leRHS]big_mkcond.
apply: ler_sum => i _.
rewrite /is_held arrivedE /= durationE -/(is_taken i) -/(keeps resource i j).
case: and3P => [[/(before_under quantiles)-> -> ->] // | _].
by case: ifP => // _; apply: use_ge0 (demands i).
Qed.

Lemma is_packed_if_room c : is_picked c ->
  (forall entry, entry \in capacities ++ budgets -> 0 < use entry.1 (offer c) ->
    \sum_(o | [&& is_picked o, before ticks (owner o) (owner c)
                & keeps entry.1 (owner o) (owner c)])
      use entry.1 (offer o) + use entry.1 (offer c) <= entry.2) ->
  is_packed c.
Proof.
rewrite /is_packed => /[dup] /(pickedE (solution_shares _)) chosen ->; set j := owner c.
have [<- tentative] : item j = offer c /\ is_rounded_up j.
  by rewrite /item /is_rounded_up /choice chosen.
move=> room /=.
rewrite /is_taken (is_scheduledE steps proposes _ _ quantiles) ?tentative // => [|i]; last first.
  by rewrite durationE ltW ?(packing_gamma problem).
apply/allP => entry listed; under eq_bigl do rewrite durationE -/(keeps entry.1 _ j).
have := use_ge0 entry.1 (demands j); rewrite le0r => /predU1P[-> | /(room _ listed)].
  by rewrite addr0; apply: packed_items_fit.
rewrite -(by_option (fun i => before ticks i j && keeps entry.1 i j) (use entry.1)).
apply: le_trans; rewrite ler_add2r big_mkcond [leRHS]big_mkcond; apply: ler_sum => i _.
by case: and3P => [[-> /andP[-> _] ->] // | _]; case: ifP => // _; apply: use_ge0.
Qed.
End Run.

Lemma seen_without_ties n N (ticks : {ffun 'I_n -> 'I_N}) j : injective ticks ->
  [set i in rcons (earlier ticks j) j] = [set i | ticks i <= ticks j]%N.
Proof.
move=> distinct; apply/setP => i; rewrite !inE mem_rcons inE mem_filter mem_sort mem_enum andbT.
rewrite /before [(ticks i <= _)%N]leq_eqVlt val_eqE !(inj_eq distinct).
by case: eqP => //= _; rewrite orbF.
Qed.
