(** The sets of LemmaModel.v, in terms of numbered items. A run that has seen the first rounds ends
    with an item of the last of them, and so holds those very sets. *)
From Tempsec Require Import Model Ranking Prefixes Greedy Runs Tentative Order LemmaModel.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Rounds.
Variables (n N : nat) (item : 'I_n -> Contract) (gamma : rational) (ticks : {ffun 'I_n -> 'I_N}).
Notation came := (arrived item ticks).
Notation first rounds := [seq j <- order ticks | (ticks j < rounds)%N].

Lemma sum_of_arrivals rounds (P : pred Contract) (f : Contract -> rational) :
  \sum_(c <- arrivals_in item rounds ticks | P c) f c
  = \sum_(j | (ticks j < rounds)%N && P (came j)) f (came j).
Proof. by rewrite big_map big_filter_cond (perm_big _ (perm_order ticks)). Qed.

Hypothesis items : valid item (lengths_item gamma).

Lemma arrived_injective : injective came.
Proof. by move=> i j /(congr1 Contract.id); rewrite !arrivedE; apply: items.1. Qed.

Lemma arrivals_are_rankable rounds : rankable (arrivals_in item rounds ticks).
Proof.
rewrite /rankable -map_comp all_map map_inj_uniq ?filter_uniq ?order_uniq //=.
  by apply/allP => j _ /=; rewrite arrivedE; case/and3P: (items.2 j) => _ /andP[].
by move=> i j /=; rewrite !arrivedE; apply: items.1.
Qed.

Lemma mem_greedy_set B alpha l j : (came j \in greedy_set item B alpha ticks l) =
  (ticks j <= l)%N &&
  (\sum_(i | (ticks i <= l)%N && is_denser (item i) (item j)) Contract.duration (item i)
   < alpha * time l * B%:R).
Proof.
rewrite mem_greedy ?arrivals_are_rankable // sum_of_arrivals (mem_map arrived_injective).
rewrite mem_filter mem_sort mem_enum andbT; congr (_ && (_ < _)).
by apply: eq_big => [i | i _]; rewrite !arrivedE.
Qed.

Lemma runs_hold_the_sets B alpha j (seen := arrivals_in item (ticks j).+1 ticks) :
  tentative_of (scale_identical seen (slots gamma B)) = best_set item gamma B ticks (ticks j) /\
  tentative_of (scale_lengths seen (slots gamma B) alpha) = greedy_set item B alpha ticks (ticks j).
Proof.
have := arrivals_are_rankable (ticks j).+1; rewrite /best_set /greedy_set /seen /arrivals_in.
have := pairwise_filter (fun i => ticks i < (ticks j).+1)%N (order_is_sorted ticks).
have := filter_all (fun i => ticks i < (ticks j).+1)%N (order ticks).
have : j \in first (ticks j).+1 by rewrite mem_filter ltnSn mem_sort mem_enum.
case/lastP: (filter _ _) => // earlier last; rewrite mem_rcons all_rcons pairwise_rcons map_rcons.
move=> listed /andP[by_then _] /andP[/allP sooner _] ok.
have same : ticks last = ticks j.
  case/predU1P: listed => [-> // | /sooner]; rewrite /before -val_eqE /= => later.
  by apply: ord_inj; move: (ticks last) (ticks j) by_then later => a b; lia.
rewrite (scale_identical_proceeds _).2 (scale_lengths_proceeds _ alpha).2 !tentative_of_rcons /=.
by rewrite most_valuableE // densestE // leadingE greedy_round_upE /pace arrivedE /= same mulrA.
Qed.
End Rounds.
