(** The translated Algorithms 1 and 3 follow the rules of Rules.v. *)
From Tempsec Require Import Model Feasibility Ranking Runs Tentative Order Rules.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section SlotRuns.
Variables (n N B : nat) (gamma : rational) (item : 'I_n -> Contract).
Hypothesis items_valid : valid item (lengths_item gamma).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Let value j := Contract.value (item j).
Let duration j := Contract.duration (item j).
Let earlier_items (ticks : Ticks) j := map (arrived item ticks) (earlier ticks j).

Let item_has_duration j : has_duration (item j).
Proof. by case/and3P: (items_valid.2 j) => _ /andP[]. Qed.

Lemma seen_are_rankable ticks j : rankable (rcons (earlier_items ticks j) (arrived item ticks j)).
Proof.
rewrite -map_rcons /rankable -map_comp all_map map_inj_uniq; last first.
  by move=> a b /=; rewrite !arrivedE; apply: items_valid.1.
rewrite rcons_uniq mem_filter before_irreflexive filter_uniq ?order_uniq //=.
by apply/allP => i _ /=; rewrite arrivedE; apply: item_has_duration.
Qed.

Lemma pace_of_slots (ticks : Ticks) j :
  pace (slots gamma B) (arrived item ticks j) = time (ticks j) * B%:R.
Proof. by rewrite /pace arrivedE. Qed.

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
  proceeds (slots gamma B) run best (fun earlier c => if_among (best earlier c) c) ->
  (forall ticks j,
    (arrived item ticks j \in best (earlier_items ticks j) (arrived item ticks j)) =
      tentative ticks j) ->
  exists2 accepted, admits B duration tentative accepted
    & expected_value item run N = expected_worth value accepted.
Proof.
move=> steps tentativeE.
have proposes ticks j := congr1 (fun b => if b : bool then [:: arrived item ticks j] else [::])
  (tentativeE ticks j).
exists (fun ticks =>
  is_accepted ticks item gamma [:: (SLOTS, B%:R)] run (arrived item ticks) (tentative ticks)).
  move=> ticks j; rewrite (is_acceptedE steps (proposes ticks)) => [|i]; last first.
    exact/ltW/item_has_duration.
  have useE i := use_of_slots (items_valid.2 i).
  by rewrite /= andbT useE (eq_bigr _ (fun i _ => useE i)) sumr_const -mulrSr ler_nat.
by congr (_ / _); apply: eq_bigr => ticks _; rewrite (value_of_run steps (proposes ticks)).
Qed.

Lemma scale_identical_follows_the_rules : 0 < gamma ->
  exists better (accepted : Ticks -> pred 'I_n), [/\ ranks_by value better,
    admits B duration (is_among_best B gamma better) accepted
    & expected_value item (scale_identical^~ (slots gamma B)) N = expected_worth value accepted].
Proof.
move=> gamma_gt0; pose better i j := is_more_valuable (item i) (item j).
have [|accepted ? ?] :=
  @slot_run_admits _ _ (is_among_best B gamma better) (scale_identical_proceeds _).
  move=> ticks j; rewrite newest_is_most_valuable ?seen_are_rankable // pace_of_slots big_map.
  rewrite big_earlier (eq_bigl [pred i | before ticks i j && better i j]) => [|i]; last first.
    by rewrite !arrivedE.
  rewrite sumr_const nat_lt_floor ?ler_pdivl_mulr // mul0r.
  by rewrite mulr_ge0 ?ler0n // ltW // time_gt0.
exists better, accepted; split=> //.
by apply: ranks_items is_more_valuable_is_ranking _ => i j; apply: is_more_valuable_by_value.
Qed.

Lemma scale_lengths_follows_the_rules alpha :
  exists better (accepted : Ticks -> pred 'I_n),
    [/\ ranks_by (fun j => value j / duration j) better,
    admits B duration (is_in_prefix B alpha duration better) accepted
    & expected_value item (fun arrivals => scale_lengths arrivals (slots gamma B) alpha) N =
      expected_worth value accepted].
Proof.
pose better i j := is_denser (item i) (item j).
have [|accepted ? ?] :=
  @slot_run_admits _ _ (is_in_prefix B alpha duration better) (scale_lengths_proceeds _ alpha).
  move=> ticks j; rewrite newest_is_densest ?seen_are_rankable // pace_of_slots big_map big_earlier.
  by rewrite mulrA; congr (_ < _); apply: eq_big => [i | i _]; rewrite !arrivedE.
exists better, accepted; split=> //.
by apply: ranks_items is_denser_is_ranking _ => i j; apply: is_denser_by_density.
Qed.
End SlotRuns.
