(** From a run on a list of arrivals to a rule on numbered items, for all three algorithms. *)
From Tempsec Require Import Model Feasibility Runs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma uniform_is_quantile : is_quantile id id.
Proof. by split=> // u; lra. Qed.

Lemma time_in_unit N (tick : 'I_N) : 0 < time tick <= 1.
Proof.
have N_gt0 : 0 < N%:R :> rational by rewrite ltr0n; case: N tick => [[]|].
by rewrite divr_gt0 ?ler_pdivr_mulr ?mul1r ?ler_nat ?ltn_ord // ltr0Sn.
Qed.

Section Order.
Variables (n N : nat) (ticks : {ffun 'I_n -> 'I_N}).

Lemma before_irreflexive : irreflexive (before ticks).
Proof. by move=> i; rewrite /before !ltnn andbF. Qed.

Lemma before_transitive : transitive (before ticks).
Proof. by move=> j i k; rewrite /before -!val_eqE /=; lia. Qed.

Lemma before_total i j : i != j -> before ticks i j || before ticks j i.
Proof. by rewrite /before -!val_eqE /=; lia. Qed.

Lemma time_gt0 (tick : 'I_N) : 0 < time tick.
Proof. by case/andP: (time_in_unit tick). Qed.

Lemma before_time i j : before ticks i j -> time (ticks i) <= time (ticks j).
Proof.
move=> ij; apply: ler_wpmul2r; rewrite ?invr_ge0 ?ler_nat ?ler0n //.
by move: ij; rewrite /before -val_eqE /=; lia.
Qed.

Lemma perm_order : perm_eq (order ticks) (index_enum _).
Proof. by rewrite perm_sort enumT [index_enum _]unlock. Qed.

Lemma order_uniq : uniq (order ticks).
Proof. by rewrite sort_uniq enum_uniq. Qed.

Lemma order_is_sorted : pairwise (before ticks) (order ticks).
Proof.
have := order_uniq; rewrite uniq_pairwise => distinct.
have weak : pairwise (fun i j => ~~ before ticks j i) (order ticks).
  by rewrite -sorted_pairwise ?sort_sorted // => [i j | j i k]; rewrite /before -!val_eqE /=; lia.
move/andP: (conj weak distinct); rewrite -pairwise_relI.
by apply: sub_pairwise => i j /andP[/negPf no /before_total]; rewrite no orbF.
Qed.

Lemma first_rounds_are_a_prefix rounds :
  exists rest, order ticks = [seq j <- order ticks | ticks j < rounds]%N ++ rest.
Proof.
elim: (order ticks) order_is_sorted => [|j later IH] /=; first by exists [::].
case/andP=> /allP after /IH[rest split_up]; case: ltnP => [_ | late].
  by exists rest; rewrite /= -split_up.
exists (j :: later); rewrite (@eq_in_filter _ _ pred0) ?filter_pred0 // => i /after.
by rewrite /before -val_eqE /=; move: (ticks i) (ticks j) late => a b; lia.
Qed.

(** The items that come before [j], in their order. *)
Definition earlier j := filter (before ticks ^~ j) (order ticks).

Lemma earlierE first j rest : order ticks = rcons first j ++ rest -> earlier j = first.
Proof.
move=> split_up; have := order_is_sorted.
rewrite /earlier split_up cat_rcons pairwise_cat allrel_consr /=.
case/and4P=> /andP[sooner _] _ /allP later _.
rewrite filter_cat (all_filterP sooner) /= before_irreflexive (@eq_in_filter _ _ pred0).
  by rewrite filter_pred0 cats0.
by move=> i /later ji; apply/negP => /(before_transitive ji); rewrite before_irreflexive.
Qed.

Lemma order_around j : exists rest, order ticks = earlier j ++ j :: rest.
Proof.
have : j \in order ticks by rewrite mem_sort mem_enum.
move: (@earlierE) => /[swap]; case/splitPr => first rest firstE.
by exists rest; rewrite (firstE first j rest) ?cat_rcons.
Qed.

Lemma big_earlier j (P : pred 'I_n) (f : 'I_n -> rational) :
  \sum_(i <- earlier j | P i) f i = \sum_(i | before ticks i j && P i) f i.
Proof. by rewrite big_filter_cond (perm_big _ perm_order). Qed.

Lemma before_under T F i j : is_quantile T F -> before ticks i j ->
  T (time (ticks i)) <= T (time (ticks j)).
Proof.
move=> quantiles /before_time sooner; have /andP[_ on_time] := time_in_unit (ticks j).
exact: (quantile_rises quantiles (time_gt0 _)).
Qed.

Variables (item : 'I_n -> Contract) (T : rational -> rational).

Lemma arrivedE j : arrived_under item T ticks j =
  Contract.make (Contract.id (item j)) (Contract.value (item j)) (T (time (ticks j)))
    (Contract.duration (item j)) (Contract.tiebreak (item j)) (Contract.demand (item j))
    (Contract.option (item j)).
Proof. by rewrite /arrived_under; case: (item j). Qed.

Variables (Arrival : Type) (setting : Setting).
Variables (run : seq Arrival -> seq State) (arrival : 'I_n -> Arrival) (is_tentative : pred 'I_n).
Variables tentative proposed : seq Arrival -> Arrival -> seq Contract.
Hypothesis steps : proceeds setting run tentative proposed.
Hypothesis proposes : forall j, proposed (map arrival (earlier j)) (arrival j) =
  if is_tentative j then [:: arrived_under item T ticks j] else [::].
Hypothesis durations : forall j, 0 <= Contract.duration (item j).

Definition is_scheduled j := is_tentative j &&
  is_feasible (rcons (schedule_of (run (map arrival (earlier j)))) (arrived_under item T ticks j))
    setting.

Lemma schedule_of_prefix first rest : order ticks = first ++ rest ->
  schedule_of (run (map arrival first)) =
  map (arrived_under item T ticks) (filter is_scheduled first).
Proof.
have [start step] := steps; elim/last_ind: first rest => [|first j IH] rest; first by rewrite start.
move=> /[dup] /earlierE firstE; rewrite cat_rcons => /IH {}IH.
have := proposes j; rewrite map_rcons step schedule_of_rcons filter_rcons {1}/is_scheduled firstE.
move=> -> /=.
rewrite /add_if_feasible; case: is_tentative; last by rewrite cats0 if_same.
by rewrite cats1 /=; case: ifP; rewrite ?map_rcons IH.
Qed.

Lemma value_of_run :
  total_value (schedule_of (run (map arrival (order ticks)))) =
  \sum_(j | is_scheduled j) Contract.value (item j).
Proof.
rewrite (@schedule_of_prefix _ [::]) ?cats0 // /total_value.
rewrite big_map big_filter (perm_big _ perm_order).
by apply: eq_bigr => j _; rewrite arrivedE.
Qed.

Lemma is_scheduledE F j : is_quantile T F -> ~~ Setting.half_open setting ->
  is_scheduled j = is_tentative j &&
  all (fun limit =>
    \sum_(i | [&& before ticks i j, is_scheduled i
                & (limit.1 \in map fst (Setting.budgets setting))
                  || (T (time (ticks j)) <= T (time (ticks i)) + Contract.duration (item i))])
      use limit.1 (item i) + use limit.1 (item j) <= limit.2) (limits setting).
Proof.
move=> /before_under sooner /negbTE closed.
have [rest split_up] := order_around j.
rewrite {1}/is_scheduled is_feasible_rcons ?(schedule_is_feasible steps) //;
  rewrite (schedule_of_prefix split_up); last first.
  by rewrite all_map; apply/allP => i; rewrite !mem_filter /= !arrivedE => /and3P[_ /sooner].
congr (_ && _); apply: eq_all => limit; congr (_ <= _).
rewrite -cats1 big_cat big_cons big_nil big_map big_filter_cond big_earlier /is_held arrivedE /=.
rewrite closed lexx ler_addl durations orbT /= addr0; congr (_ + _); apply: eq_big => [i | i _];
  rewrite arrivedE //=.
by case: (boolP (before ticks i j)) => // /sooner->.
Qed.
End Order.
