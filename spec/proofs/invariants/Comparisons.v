(** A change of the items that keeps their ranking, times and demands commutes with each step of
    Algorithm 1, and so with its run. *)
From Tempsec Require Import Model Feasibility Prefixes Runs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Change.
Variables (change : Contract -> Contract) (setting : Setting).
Hypothesis change_inj : injective change.
Hypothesis keeps_ranking : {mono change : a b / is_more_valuable a b}.
Hypothesis keeps_arrival : forall c, Contract.arrival (change c) = Contract.arrival c.
Hypothesis keeps_duration : forall c, Contract.duration (change c) = Contract.duration c.
Hypothesis keeps_demand : forall c, Contract.demand (change c) = Contract.demand c.

Lemma change_keeps_feasibility schedule :
  is_feasible (map change schedule) setting = is_feasible schedule setting.
Proof.
rewrite !is_feasibleE all_map; apply: eq_all => start; apply: eq_all => limit.
rewrite big_map keeps_arrival; congr (_ <= _).
by apply: eq_big => [c | c _]; rewrite /is_held /use ?keeps_arrival ?keeps_duration ?keeps_demand.
Qed.

Lemma change_keeps_the_most_valuable earlier item :
  most_valuable setting (map change earlier) (change item) =
  map change (most_valuable setting earlier item).
Proof.
rewrite /most_valuable /pace keeps_arrival -map_rcons !leadingE.
have -> seen : ranked is_more_valuable (map change seen)
  = map change (ranked is_more_valuable seen).
  elim/last_ind: seen => // seen c; rewrite /ranked map_rcons !foldl_rcons !cats1 => ->.
  by rewrite -map_rcons; symmetry; apply: map_sort => a b; rewrite keeps_ranking.
by elim: (ranked _ _) (floor _) => //= c rest IH room; case: ifP => //= _; rewrite IH.
Qed.

Lemma change_commutes_with_algorithm_1 arrivals :
  scale_identical (map change arrivals) setting =
  [seq State.make (map change (State.tentative state)) (map change (State.schedule state))
  | state <- scale_identical arrivals setting].
Proof.
have [_ step] := scale_identical_proceeds setting.
elim/last_ind: arrivals => // earlier item IH; rewrite map_rcons !step map_rcons IH /=.
rewrite change_keeps_the_most_valuable !add_if_among (mem_map change_inj).
set changed := schedule_of _;
  have -> : changed = map change (schedule_of (scale_identical earlier setting)).
  by rewrite /changed /schedule_of -(last_map (map change)) -!map_comp.
rewrite /add_if_feasible -[[:: change item]]/(map change [:: item]) -map_cat.
by rewrite change_keeps_feasibility; case: (_ \in _) => //; case: is_feasible.
Qed.
End Change.

Lemma algorithm_1_only_compares_values (f : rational -> rational) setting arrivals :
  {homo f : x y / x < y} ->
  let change c := Contract.make (Contract.id c) (f (Contract.value c)) (Contract.arrival c)
    (Contract.duration c) (Contract.tiebreak c) (Contract.demand c) (Contract.option c) in
  scale_identical (map change arrivals) setting =
  [seq State.make (map change (State.tentative state)) (map change (State.schedule state))
  | state <- scale_identical arrivals setting].
Proof.
move=> /le_mono rising change; have f_inj := inc_inj rising.
apply: change_commutes_with_algorithm_1 => // [[? ? ? ? ? ? ?] [? ? ? ? ? ? ?] | a b].
  by case=> -> /f_inj-> -> -> -> -> ->.
by rewrite /is_more_valuable /= (leW_mono rising) (inj_eq f_inj).
Qed.
