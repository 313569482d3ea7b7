(** The translated Algorithms 1 and 3 follow the rules of Rules.v. *)
From Tempsec Require Import Model Feasibility Ranking Runs Tentative Order Rules.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section SlotRuns.
Variables (n N B : nat) (gamma : rational) (item : 'I_n -> Contract).
Hypothesis items_valid : valid item (lengths_item gamma).
Variables T F : rational -> rational.
Hypothesis quantiles : is_quantile T F.
Notation setting := (slots_under F gamma B).
Notation came := (arrived_under item T).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Let value j := Contract.value (item j).
Let duration j := Contract.duration (item j).
Let earlier_items (ticks : Ticks) j := map (came ticks) (earlier ticks j).

Let item_has_duration j : has_duration (item j).
Proof. by case/and3P: (items_valid.2 j) => _ /andP[]. Qed.

Lemma seen_are_rankable ticks j : rankable (rcons (earlier_items ticks j) (came ticks j)).
Proof.
rewrite -map_rcons /rankable -map_comp all_map map_inj_uniq; last first.
  by move=> a b /=; rewrite !arrivedE; apply: items_valid.1.
rewrite rcons_uniq mem_filter before_irreflexive filter_uniq ?order_uniq //=.
by apply/allP => i _ /=; rewrite arrivedE; apply: item_has_duration.
Qed.

Lemma pace_of_slots (ticks : Ticks) j :
  pace setting (came ticks j) = time (ticks j) * B%:R.
Proof. by rewrite /pace arrivedE /= (quantile_inverts quantiles) ?time_in_unit. Qed.

Lemma ranks_items better merit : is_ranking better ->
  (forall i j, better (item i) (item j) -> merit j <= merit i) ->
  ranks_by merit (fun i j => better (item i) (item j)).
Proof.
move=> ranking by_merit; split=> // [i | j i k | i j differ].
- exact: ranking_irreflexive.
- by apply: (ranking_transitive ranking); apply: item_has_duration.
- by apply: (ranking_total ranking); apply: contra_neq differ => /items_valid.1.
Qed.

Lemma slot_run_admits run best (tentative : Ticks -> pred 'I_n) :
  proceeds setting run best (fun earlier c => if_among (best earlier c) c) ->
  (forall ticks j,
    (came ticks j \in best (earlier_items ticks j) (came ticks j)) =
      tentative ticks j) ->
  exists2 accepted, admits_under B T duration tentative accepted
    & expected_value_under item T run N = expected_worth value accepted.
Proof.
move=> steps tentativeE.
have proposes ticks j := congr1 (fun b => if b : bool then [:: came ticks j] else [::])
  (tentativeE ticks j).
exists (fun ticks => is_scheduled ticks item T setting run (came ticks) (tentative ticks)).
  move=> ticks j; rewrite (is_scheduledE steps (proposes ticks) _ _ quantiles) // => [|i];
    last exact/ltW/item_has_duration.
  have useE i := use_of_slots (items_valid.2 i).
  by rewrite /= andbT useE (eq_bigr _ (fun i _ => useE i)) sumr_const -mulrSr ler_nat.
by congr (_ / _); apply: eq_bigr => ticks _; rewrite (value_of_run steps (proposes ticks)).
Qed.

Lemma most_valuable_are_among_best ticks j : 0 < gamma ->
  (came ticks j \in most_valuable setting (earlier_items ticks j) (came ticks j)) =
  is_among_best B gamma (fun i j => is_more_valuable (item i) (item j)) ticks j.
Proof.
move=> gamma_gt0; rewrite newest_is_most_valuable ?seen_are_rankable // pace_of_slots big_map.
rewrite big_earlier (eq_bigl [pred i | before ticks i j && is_more_valuable (item i) (item j)]).
  rewrite sumr_const nat_lt_floor ?ler_pdivl_mulr // mul0r.
  by rewrite mulr_ge0 ?ler0n // ltW // time_gt0.
by move=> i; rewrite !arrivedE.
Qed.

Lemma scale_identical_follows_the_rules : 0 < gamma ->
  exists better (accepted : Ticks -> pred 'I_n), [/\ ranks_by value better,
    admits_under B T duration (is_among_best B gamma better) accepted
    & expected_value_under item T (scale_identical^~ setting) N = expected_worth value accepted].
Proof.
move=> gamma_gt0; pose better i j := is_more_valuable (item i) (item j).
have [|accepted ? ?] :=
  @slot_run_admits _ _ (is_among_best B gamma better) (scale_identical_proceeds _).
  by move=> ticks j; apply: most_valuable_are_among_best.
exists better, accepted; split=> //.
by apply: ranks_items is_more_valuable_is_ranking _ => i j; apply: is_more_valuable_by_value.
Qed.

Lemma ranks_by_density :
  ranks_by (fun j => value j / duration j) (fun i j => is_denser (item i) (item j)).
Proof. by apply: ranks_items is_denser_is_ranking _ => i j; apply: is_denser_by_density. Qed.

Lemma densest_is_prefix alpha ticks j :
  (came ticks j \in densest setting alpha (earlier_items ticks j) (came ticks j)) =
  is_in_prefix B alpha duration (fun i j => is_denser (item i) (item j)) ticks j.
Proof.
rewrite newest_is_densest ?seen_are_rankable // pace_of_slots big_map big_earlier.
by rewrite mulrA; congr (_ < _); apply: eq_big => [i | i _]; rewrite !arrivedE.
Qed.

Lemma scale_lengths_follows_the_rules alpha :
  exists better (accepted : Ticks -> pred 'I_n),
    [/\ ranks_by (fun j => value j / duration j) better,
    admits_under B T duration (is_in_prefix B alpha duration better) accepted
    & expected_value_under item T (fun arrivals => scale_lengths arrivals setting alpha) N =
      expected_worth value accepted].
Proof.
have [accepted ? ?] := slot_run_admits (scale_lengths_proceeds _ alpha) (densest_is_prefix alpha).
by exists (fun i j => is_denser (item i) (item j)), accepted; split=> //; apply: ranks_by_density.
Qed.
End SlotRuns.
