(** Both rankings are strict total orders, so [best_first] depends only on the set that it sorts. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma wins_tie_is_ranking : is_ranking wins_tie.
Proof.
split=> [a b | b a c _ _ _ | a b]; rewrite /wins_tie.
- by case: ltgtP => //= _ /lt_gtF ->.
- case: (ltgtP (Contract.tiebreak a)) => //= [ab _ | -> ab].
    by case/orP=> [/(lt_trans ab) -> | /andP[/eqP <- _]]; rewrite ?ab.
  by case: ltgtP => //= _; apply: lt_trans.
- by case: (ltgtP (Contract.tiebreak a)) => //= _; rewrite -neq_lt.
Qed.

Lemma is_more_valuable_is_ranking : is_ranking is_more_valuable.
Proof.
have [asym trans total] := wins_tie_is_ranking.
split=> [a b | b a c Db Da Dc | a b /total]; rewrite /is_more_valuable.
- by case: ltgtP => //= _ /asym.
- by move: (trans b a c Db Da Dc); do 3!case: wins_tie; lra.
- by case: ltgtP.
Qed.

Definition density c := Contract.value c / Contract.duration c.

Lemma is_denserE a b : has_duration a -> has_duration b ->
  is_denser a b = (density b < density a) || (density a == density b) && wins_tie a b.
Proof.
move=> Da Db; rewrite /is_denser /density eqr_div ?lt0r_neq0 //.
by rewrite ltr_pdivr_mulr // mulrAC ltr_pdivl_mulr.
Qed.

Lemma is_denser_is_ranking : is_ranking is_denser.
Proof.
have [asym trans total] := wins_tie_is_ranking.
split=> [a b | b a c Db Da Dc | a b /total].
- by rewrite /is_denser; case: ltgtP => //= _ /asym.
- by rewrite !is_denserE //; move: (trans b a c Db Da Dc); do 3!case: wins_tie; lra.
- by rewrite /is_denser; case: ltgtP.
Qed.

Lemma is_more_valuable_by_value a b : is_more_valuable a b -> Contract.value b <= Contract.value a.
Proof. by rewrite /is_more_valuable; case: ltgtP. Qed.

Lemma is_denser_by_density a b :
  has_duration a -> has_duration b -> is_denser a b -> density b <= density a.
Proof. by move=> Da Db; rewrite is_denserE //; case: ltgtP. Qed.

Lemma perm_rankable items others : perm_eq items others -> rankable items = rankable others.
Proof. by move=> same; rewrite /rankable (perm_uniq (perm_map _ same)) (perm_all _ same). Qed.

Lemma perm_best_first items better : perm_eq (best_first items better) items.
Proof. by rewrite perm_sort. Qed.

Section Sorting.
Variables (better : rel Contract) (ranking : is_ranking better).

Lemma ranking_irreflexive : irreflexive better.
Proof. by move=> a; apply/negP => /[dup] /(ranking_asymmetric ranking) /negP. Qed.

Lemma best_first_is_sorted items : rankable items -> pairwise better (best_first items better).
Proof.
have [asym trans total] := ranking.
rewrite -(perm_rankable (perm_best_first items better)) => /andP[distinct durations].
rewrite -(sorted_pairwise_in trans durations).
move: distinct; rewrite uniq_pairwise pairwise_map => /pairwise_sorted.
rewrite /best_first /sorted_by; set le := (X in sort X).
have leE a b : le a b = ~~ better b a by rewrite /le; case: better.
have : sorted le (sort le items).
  by apply: sort_sorted => a b; rewrite !leE -negb_and; apply/negP => /andP[/asym/negP].
move=> weak distinct; move/andP: (conj weak distinct); rewrite -sorted_relI.
by apply: sub_sorted => a b /andP[]; rewrite leE => /negPf no /total; rewrite no orbF.
Qed.

Lemma best_first_ignores_order items others :
  rankable items -> perm_eq items others -> best_first items better = best_first others better.
Proof.
move=> ok same; apply: (@pairwise_eq _ better).
- by move=> a b /andP[/(ranking_asymmetric ranking)/negP].
- exact: best_first_is_sorted.
- by rewrite best_first_is_sorted // -(perm_rankable same).
- by rewrite perm_sort perm_sym perm_sort perm_sym.
Qed.
End Sorting.
