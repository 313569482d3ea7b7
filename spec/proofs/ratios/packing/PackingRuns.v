(** The translated Algorithm 2, in terms of numbered items. Where no two ticks are equal, an item is
    tentative if its coin is below its share, and then accepted if its own rows have room. *)
From Tempsec Require Import Model Feasibility Runs Order PackingModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma lookup_listed (Key : eqType) (pairs : seq (Key * rational)) pair :
  uniq (map fst pairs) -> pair \in pairs -> lookup pairs pair.1 = pair.2.
Proof.
rewrite /lookup; elim: pairs => //= first rest IH /andP[fresh distinct].
case/predU1P=> [-> | listed]; first by rewrite eqxx.
by case: eqP fresh => [-> | _ _]; [rewrite map_f | apply: IH].
Qed.

Lemma dict_id (Key : eqType) (pairs : seq (Key * rational)) :
  uniq (map fst pairs) -> dict pairs = pairs.
Proof.
move=> distinct; rewrite /dict undup_id ?rev_uniq // revK -map_comp map_id_in // => -[key x] listed.
by rewrite /= (@lookup_listed _ _ (key, x)) ?map_rev ?rev_uniq ?mem_rev.
Qed.

Lemma scaled_limitsE gamma capacities now epsilon : uniq (map fst capacities) ->
  scaled_limits (plain gamma capacities) now epsilon =
  scaled (now * (1 - epsilon) / gamma) capacities.
Proof.
move=> distinct; rewrite /scaled_limits /= cats0; set sizes := collect _ _.
have -> : sizes = scaled (now * (1 - epsilon) / gamma) capacities.
  by rewrite /sizes /collect; elim: (capacities) => //= -[name size] rest ->; rewrite mulrAC.
by rewrite !dict_id // -map_comp.
Qed.

Section Run.
Variables (n N M : nat) (item : 'I_n -> Contract) (gamma epsilon : rational).
Variables (capacities : seq (text * rational)).
Variable solve : seq Request -> seq (text * rational) -> seq (Contract * rational).
Variables (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}).
Let setting := plain gamma capacities.
Let run arrivals := scale_packing arrivals setting epsilon solve.
Let arrival := request item ticks coins.

Definition solved_share j :=
  lookup (solve (map arrival (rcons (earlier ticks j) j))
                (scaled (time (ticks j) * (1 - epsilon) / gamma) capacities))
         (arrived item ticks j).
Definition is_rounded_up j := (coins j : nat)%:R / M%:R < solved_share j.
Definition is_packed := is_scheduled ticks item id setting run arrival is_rounded_up.

Variables (B : rational) (d : nat).
Hypothesis problem : packing_problem item gamma capacities B d.

Let steps := scale_packing_proceeds setting epsilon solve.
Let durationE j : Contract.duration (item j) = gamma.
Proof. by have /and3P[_ /eqP] := (packing_items problem).2 j. Qed.
Let demands j : no_negative_demand (item j).
Proof. by have /and3P[] := (packing_items problem).2 j. Qed.

Let proposes j : rounded setting epsilon solve (map arrival (earlier ticks j)) (arrival j) =
  if is_rounded_up j then [:: arrived item ticks j] else [::].
Proof.
rewrite /rounded scaled_limitsE ?(packing_names problem) // /round_randomly /= add0r -map_rcons.
by rewrite [in Contract.arrival _]arrivedE.
Qed.

Lemma value_of_packing :
  total_value (schedule_of (run (map arrival (order ticks)))) =
  \sum_(j | is_packed j) Contract.value (item j).
Proof. exact: value_of_run steps proposes. Qed.

Lemma packed_items_fit j entry : entry \in capacities ->
  \sum_(i | [&& before ticks i j, is_packed i & time (ticks j) <= time (ticks i) + gamma])
    use entry.1 (item i) <= entry.2.
Proof.
case: entry => resource limit listed /=.
have : feasible setting (schedule_of (run (map arrival (order ticks)))).
  apply: scale_packing_is_feasible.
    by rewrite /no_negative_limit /limits cats0; apply: sub_all (packing_sizes problem) => ? /ltW.
  by rewrite all_map; apply/allP => i _; rewrite /= arrivedE andbT; apply: demands.
move=> /(_ (time (ticks j)) resource limit); rewrite /limits cats0 => /(_ listed); apply: le_trans.
rewrite (schedule_of_prefix steps proposes (esym (cats0 _))) big_map big_filter_cond.
rewrite [leRHS](perm_big _ (perm_order ticks)) /= [leLHS]big_mkcond [leRHS]big_mkcond.
apply: ler_sum => i _.
rewrite /is_held arrivedE /= durationE -/(is_packed i).
case: and3P => [[/before_time-> -> ->] // | _].
by case: ifP => // _; apply: use_ge0 (demands i).
Qed.

Lemma is_packed_if_room j : is_rounded_up j ->
  (forall entry, entry \in capacities -> 0 < use entry.1 (item j) ->
    \sum_(i | [&& before ticks i j, is_rounded_up i & time (ticks j) <= time (ticks i) + gamma])
      use entry.1 (item i) + use entry.1 (item j) <= entry.2) ->
  is_packed j.
Proof.
move=> tentative room.
rewrite /is_packed (is_scheduledE steps proposes _ _ uniform_is_quantile) ?tentative // => [|i];
  last first.
  by rewrite durationE ltW ?(packing_gamma problem).
rewrite /limits cats0; apply/allP => entry listed; under eq_bigl do rewrite durationE orFb.
have := use_ge0 entry.1 (demands j); rewrite le0r => /predU1P[-> | /(room _ listed)].
  by rewrite addr0; apply: packed_items_fit.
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
