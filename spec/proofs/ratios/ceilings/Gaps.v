(** If k items are to lie more than w ticks apart, cut out the w ticks after each but the last. The
    k items then lie within the ticks that are left. Moving the ticks that are cut out to the end
    changes no chance, as it only renumbers ticks that nothing has looked at yet. *)
From Tempsec Require Import Model Expectation.
Set Implicit Arguments.
Unset Strict Implicit.

Section Gaps.
Variables n N w : nat.
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (g : pred Ticks).

Definition are_apart ticks (taken : {set 'I_n}) :=
  [forall i in taken, forall j in taken, (ticks i <= ticks j <= ticks i + w) ==> (i == j)].

(** Some k items come at tick [a] or later, and lie apart. *)
Definition spaced k a ticks :=
  [exists taken : {set 'I_n},
    [&& k <= #|taken|, [forall j in taken, a <= ticks j] & are_apart ticks taken]].

(** Some k items come at tick [a] or later, but not in the last [gaps] times w ticks. *)
Definition crowded k gaps a ticks := k <= \sum_j ((a <= ticks j) && (ticks j + gaps * w < N)).

Definition is_occupied (a : nat) ticks := [exists j, ticks j == a :> nat].

Definition reads_before a g :=
  forall s t : Ticks, (forall j, minn (s j) a = minn (t j) a) -> g s = g t.

Lemma spaced_after_first k a ticks : spaced k.+1 a ticks -> spaced k (a + w).+1 ticks.
Proof.
case/existsP=> taken /and3P[many /forall_inP late /forall_inP apart].
have /card_gt0P[some listed] := leq_trans (ltn0Sn _) many.
case: (arg_minnP (fun j => ticks j) listed) => first first_in earliest.
apply/existsP; exists (taken :\ first); apply/and3P; split.
- by move: many; rewrite (cardsD1 first) [first \in _]first_in.
- apply/forall_inP => j /setD1P[other j_in]; have /forall_inP/(_ j j_in) := apart _ first_in.
  by rewrite eq_sym (negbTE other); have := earliest j j_in; have := late _ first_in; lia.
apply/forall_inP => i /setD1P[_ /apart/forall_inP from_i].
by apply/forall_inP => j /setD1P[_ /from_i].
Qed.

Lemma spaced_after_empty k a ticks :
  ~~ is_occupied a ticks -> spaced k a ticks -> spaced k a.+1 ticks.
Proof.
move=> /existsPn empty /existsP[taken /and3P[many /forall_inP late apart]].
apply/existsP; exists taken; rewrite many apart andbT; apply/forall_inP => j /late.
by have := empty j; lia.
Qed.

Lemma crowded_with_first k a ticks : is_occupied a ticks -> crowded k k a.+1 ticks ->
  crowded k.+1 k a ticks.
Proof.
case/existsP=> first /eqP at_a.
rewrite /crowded !(bigD1 first (P := xpredT)) //= at_a ltnn leqnn /=.
case: (ltnP (a + k * w) N) => [_ | late].
  by move/leq_trans; apply; apply: leq_sum => j _; lia.
by rewrite big1 => [|j _]; have := ltn_ord (ticks first); nia.
Qed.

Local Open Scope ring_scope.

Lemma gap_can_be_cut k a g : reads_before a.+1 g ->
  \E_(ticks : Ticks) (g ticks && crowded k k.-1 (a + w).+1 ticks)%:R
  <= \E_(ticks : Ticks) (g ticks && crowded k k a.+1 ticks)%:R.
Proof.
move=> reads; pose turn l :=
  (if (l <= a) || (N <= a + w) then l else if l + w < N then l + w else l + w + a.+1 - N)%N.
have inside (l : 'I_N) : (turn l < N)%N by have := ltn_ord l; rewrite /turn; do 2?case: ifP; lia.
pose turned ticks : Ticks := [ffun j => Ordinal (inside (ticks j))].
have turned_inj : injective turned.
  move=> s t /ffunP same; apply/ffunP => j; apply: ord_inj; have := same j; rewrite !ffunE => -[].
  by case: (s j) (t j) => [x ?] [y ?] /=; rewrite /turn; do ![case: ifP]; lia.
rewrite -(expectation_reindex _ turned_inj); apply: ler_expectation => ticks.
rewrite (reads _ ticks) => [|j]; last by rewrite ffunE /= /turn; do 2?case: ifP; lia.
rewrite ler_nat; case: (g ticks) => //=; case: k => // k.
case: (boolP (crowded _ _ _ _)) => // /leq_trans enough; rewrite lt0b; apply/enough/leq_sum => j _.
by rewrite ffunE /= mulSn /turn; case: (ticks j) => x ? /=; do 2?case: ifP; lia.
Qed.

Lemma spaced_le_crowded k a g : reads_before a g ->
  \E_(ticks : Ticks) (g ticks && spaced k a ticks)%:R
  <= \E_(ticks : Ticks) (g ticks && crowded k k.-1 a ticks)%:R.
Proof.
have [left] := ubnP (N - a); elim: left k a g => // left IH [|k] a g few reads.
  by apply: ler_expectation => ticks; rewrite ler_nat /crowded; lia.
case: (leqP N a) => [over | inside].
  apply: ler_expectation => ticks; rewrite ler_nat; case: andP => // -[_ /existsP[taken]].
  case/and3P=> /(leq_trans (ltn0Sn _))/card_gt0P[j j_in] /forall_inP/(_ j j_in).
  by rewrite leqNgt (leq_trans (ltn_ord _) over).
pose given b ticks := g ticks && (is_occupied a ticks == b).
have known b later : (a < later)%N -> reads_before later (given b).
  move=> after s t same; rewrite /given (reads s t) => [|j]; last by have := same j; lia.
  by congr (_ && (_ == _)); apply: eq_existsb => j; have := same j; lia.
have := IH k.+1 a.+1 _ _ (known false _ (ltnSn a)).
have := IH k (a + w).+1 _ _ (known true (a + w).+1 (leq_addr _ _)).
move=> /(_ ltac:(lia))/le_trans/(_ (gap_can_be_cut k (known true _ (ltnSn a)))) taken.
move=> /(_ ltac:(lia))/(ler_add taken); rewrite -!expectationD => both.
apply: le_trans (le_trans _ both) _; apply: ler_expectation => ticks; rewrite -natrD ler_nat /given.
  by have := @spaced_after_first k a ticks; have := @spaced_after_empty k.+1 a ticks; lia.
have : crowded k.+1 k a.+1 ticks -> crowded k.+1 k a ticks.
  by move/leq_trans; apply; apply: leq_sum => j _; lia.
by have := @crowded_with_first k a ticks; rewrite /=; lia.
Qed.
End Gaps.
