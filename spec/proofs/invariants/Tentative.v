(** Who is tentative in Algorithms 1 and 3. The rankings do not read the arrival times, so the
    order in which the items were seen leaves no trace. *)
From Tempsec Require Import Model Ranking Prefixes Greedy Runs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma perm_ranked better items : perm_eq (ranked better items) items.
Proof.
elim/last_ind: items => // earlier item IH; rewrite /ranked foldl_rcons.
by rewrite (perm_trans (perm_best_first _ _)) // -cats1 perm_cat2r.
Qed.

Lemma most_valuableE setting earlier item : rankable (rcons earlier item) ->
  most_valuable setting earlier item =
  fill (fun=> 1) (floor (pace setting item / Setting.gamma setting))
       (best_first (rcons earlier item) is_more_valuable).
Proof.
move=> ok; rewrite /most_valuable leadingE /ranked foldl_rcons; congr fill; symmetry.
by apply: (best_first_ignores_order is_more_valuable_is_ranking ok);
  rewrite -cats1 perm_cat2r perm_sym perm_ranked.
Qed.

Lemma densestE setting alpha earlier item : rankable (rcons earlier item) ->
  densest setting alpha earlier item =
  fill Contract.duration (alpha * pace setting item) (best_first (rcons earlier item) is_denser).
Proof.
move=> ok; rewrite /densest greedy_round_upE; congr fill; symmetry.
by apply: (best_first_ignores_order is_denser_is_ranking ok); rewrite perm_sym perm_ranked.
Qed.

Lemma newest_in_fill better weight room earlier item :
  is_ranking better -> rankable (rcons earlier item) ->
  (forall a, has_duration a -> 0 <= weight a) ->
  (item \in fill weight room (best_first (rcons earlier item) better)) =
  (\sum_(other <- earlier | better other item) weight other < room).
Proof.
move=> ranking ok weights; rewrite (mem_fill _ _ ranking) // mem_rcons mem_head -cats1 big_cat.
by rewrite big_cons big_nil ranking_irreflexive //= addr0.
Qed.

Lemma newest_is_most_valuable setting earlier item : rankable (rcons earlier item) ->
  (item \in most_valuable setting earlier item) =
  (\sum_(other <- earlier | is_more_valuable other item) 1 <
   floor (pace setting item / Setting.gamma setting)).
Proof. by move=> ok; rewrite most_valuableE // (newest_in_fill _ is_more_valuable_is_ranking). Qed.

Lemma newest_is_densest setting alpha earlier item : rankable (rcons earlier item) ->
  (item \in densest setting alpha earlier item) =
  (\sum_(other <- earlier | is_denser other item) Contract.duration other <
   alpha * pace setting item).
Proof. by move=> ok; rewrite densestE // (newest_in_fill _ is_denser_is_ranking) // => a /ltW. Qed.

Section Order.
Variables (better : rel Contract) (weight : Contract -> rational).
Hypothesis ranking : is_ranking better.
Hypothesis better_timeless : forall a b, better (timeless a) (timeless b) = better a b.
Hypothesis weight_timeless : forall a, weight (timeless a) = weight a.

Lemma fill_timeless room items :
  map timeless (fill weight room (best_first items better)) =
  fill weight room (best_first (map timeless items) better).
Proof.
have -> : best_first (map timeless items) better = map timeless (best_first items better).
  by symmetry; apply: map_sort => a b; rewrite better_timeless.
by elim: best_first room => //= c rest IH room; case: ifP => //= _; rewrite IH weight_timeless.
Qed.

Lemma fill_ignores_order room items others :
  rankable items -> perm_eq (map timeless items) (map timeless others) ->
  map timeless (fill weight room (best_first items better)) =
  map timeless (fill weight room (best_first others better)).
Proof.
move=> ok same; rewrite !fill_timeless (best_first_ignores_order ranking _ same) //.
by rewrite /rankable -map_comp all_map.
Qed.
End Order.

Lemma rankable_timeless items others :
  perm_eq (map timeless items) (map timeless others) -> rankable items -> rankable others.
Proof. by move=> /perm_rankable; rewrite /rankable -!map_comp !all_map => <-. Qed.

Lemma tentative_of_rcons run state : tentative_of (rcons run state) = State.tentative state.
Proof. by rewrite /tentative_of map_rcons last_rcons. Qed.

Lemma tentative_set_ignores_order setting alpha earlier item earlier' item' :
  let seen := rcons earlier item in let seen' := rcons earlier' item' in
  rankable seen -> perm_eq (map timeless seen) (map timeless seen') ->
  Contract.arrival item = Contract.arrival item' ->
  map timeless (tentative_of (scale_identical seen setting)) =
  map timeless (tentative_of (scale_identical seen' setting)) /\
  map timeless (tentative_of (scale_lengths seen setting alpha)) =
  map timeless (tentative_of (scale_lengths seen' setting alpha)).
Proof.
move=> /= ok same_set same_time; have ok' := rankable_timeless same_set ok.
rewrite !(scale_identical_proceeds setting).2 !(scale_lengths_proceeds setting alpha).2.
rewrite !tentative_of_rcons /= !most_valuableE // !densestE // /pace same_time; split.
  exact: (fill_ignores_order is_more_valuable_is_ranking).
exact: (fill_ignores_order is_denser_is_ranking).
Qed.
