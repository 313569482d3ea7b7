(** The run itself, on items that are numbered best first and come at distinct ticks. It takes as
    many candidates as a best plan. And a better item is likelier to be accepted: if two neighbours
    in rank swap their ticks, the run is the same until the tick that the worse one had. *)
From Tempsec Require Import Model Expectation Inequalities Admission Candidates BestPlan.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Likelier.
Variables (n N : nat) (holds : rel nat) (B K : nat) (rate : rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types ticks : Ticks.
Variable accepted : Ticks -> pred 'I_n.

Notation holders ticks := (holders holds ticks (accepted ticks)).

Definition admits_candidates := forall ticks j, injective ticks ->
  accepted ticks j = candidate rate ticks j && (holders ticks (ticks j) < B)%N.

Hypotheses (acceptedE : admits_candidates) (nested : is_nested N holds).

Lemma run_takes_most ticks : injective ticks ->
  (most_taken N holds B (offers rate ticks) <= \sum_j accepted ticks j)%N.
Proof.
move=> distinct; rewrite -(sum_marks _ distinct xpredT).
apply: (greedy_takes_most (accepted := bit _)) => // l below /(marksP _ _ below)[j <- yes].
rewrite marksE // -/(held _ _ _) (held_marks _ _ distinct (ltnW (ltn_ord _))) acceptedE // yes.
by case: (ltnP _ B); [left | right].
Qed.

Definition chance j := \E_(ticks : Ticks) (injectiveb ticks && accepted ticks j)%:R.

Lemma best_taken_le_chances :
  \E_(ticks : Ticks) best_taken holds B K rate ticks <= \sum_(j < n | (j < K)%N) chance j.
Proof.
rewrite -expectation_sum; apply: ler_expectation => ticks; rewrite /best_taken -natr_sum.
case: injectiveP => [distinct | _]; last by rewrite mul0r ler0n.
rewrite mul1r ler_subl_addr -natrD ler_nat (leq_trans (run_takes_most distinct)) //.
rewrite (bigID (fun j : 'I_n => j < K)%N) leq_add2l /=; under eq_bigl do rewrite -leqNgt.
by apply: leq_sum => j _; rewrite acceptedE //; case: candidate => //; apply: leq_b1.
Qed.

Section Neighbours.
Variables j next : 'I_n.
Hypothesis nextE : next = j.+1 :> nat.

Definition swap i := if i == j then next else if i == next then j else i.
Definition swapped ticks : Ticks := [ffun i => ticks (swap i)].

Lemma swapP (i : 'I_n) :
  i = j :> nat /\ swap i = next :> nat \/ i = next :> nat /\ swap i = j :> nat
  \/ i <> j :> nat /\ i <> next :> nat /\ swap i = i :> nat.
Proof. by rewrite /swap -!val_eqE /=; do 2?case: eqP; lia. Qed.

Lemma swapK : involutive swap.
Proof. by move=> i; apply: ord_inj; have := swapP i; have := swapP (swap i); lia. Qed.

Lemma swapped_swap ticks i : swapped ticks (swap i) = ticks i.
Proof. by rewrite ffunE swapK. Qed.

Lemma seen_swapped ticks l i :
  seen (swapped ticks) l (swap i) = (\sum_(k | swap k < swap i) (ticks k <= l))%N.
Proof.
by rewrite /seen (reindex_inj (inv_inj swapK)); apply: eq_bigr => k _; rewrite swapped_swap.
Qed.

Lemma swap_keeps_holders ticks l : injective ticks -> injective (swapped ticks) ->
  (l <= ticks next)%N -> holders (swapped ticks) l = holders ticks l.
Proof.
move=> distinct still; elim/ltn_ind: l => l IH early.
rewrite [LHS](reindex_inj (inv_inj swapK)); apply: eq_big => [i | i]; rewrite swapped_swap //.
case/andP=> sooner _; have first : (ticks i < ticks next)%N by lia.
rewrite !acceptedE // /candidate /leads swapped_swap IH ?(ltnW first) // seen_swapped.
congr ((_.+1%:R <= _) && _); rewrite big_mkcond [RHS]big_mkcond; apply: eq_bigr => k _.
case: (leqP (ticks k)) => [came | _]; last by rewrite !if_same.
have not_next a : (ticks a < ticks next)%N -> a != next :> nat.
  by rewrite val_eqE; apply: contraTneq => ->; rewrite ltnn.
have := not_next i first; have := not_next k (leq_ltn_trans came first).
by move=> ? ?; congr (if _ then _ else _); have := swapP i; have := swapP k; lia.
Qed.

Lemma neighbour_is_likelier : chance next <= chance j.
Proof.
have swappedK : involutive swapped by move=> ticks; apply/ffunP => i; rewrite !ffunE swapK.
rewrite /chance -[X in _ <= X](expectation_reindex _ (inv_inj swappedK)).
apply: ler_expectation => ticks; rewrite ler_nat; case: andP => // -[/injectiveP distinct].
have still : injective (swapped ticks) by move=> a b; rewrite !ffunE => /distinct/(inv_inj swapK).
have -> : j = swap next by apply: ord_inj; have := swapP next; lia.
rewrite (introT (injectiveP _) still) !acceptedE // /candidate swapped_swap swap_keeps_holders //.
case/andP=> yes ->; rewrite andbT lt0b; apply: le_trans yes; rewrite ler_nat ltnS seen_swapped.
rewrite big_mkcond [X in (_ <= X)%N]big_mkcond leq_sum // => k _; move: (ticks k <= _)%N => came.
by have := swapP k; have := swapP next; do 2!case: ifP; lia.
Qed.
End Neighbours.

Lemma better_is_likelier (i j : 'I_n) : (i <= j)%N -> chance j <= chance i.
Proof.
move/subnK; move: (j - i)%N => gap.
elim: gap j => [|gap IH] j jE; first by rewrite (@ord_inj _ i j).
have below : (gap + i < n)%N by have := ltn_ord j; lia.
by apply: le_trans (IH (Ordinal below) erefl); apply: neighbour_is_likelier; rewrite -jE.
Qed.

Lemma count_below m : \sum_(j < n | (j < m)%N) 1 = (minn n m)%:R :> rational.
Proof.
rewrite -[minn n m]card_ord -sumr_const (big_ord_widen _ (fun=> 1) (geq_minl n m)).
by apply: eq_bigl => j; rewrite leq_min ltn_ord.
Qed.

Lemma chances_beat_shares ratio (value x : 'I_n -> rational) : 0 <= ratio -> (0 < K)%N ->
  (minn n K)%:R * ratio <= \sum_(j < n | (j < K)%N) chance j ->
  (forall j, 0 <= value j) -> (forall i j : 'I_n, (i <= j)%N -> value j <= value i) ->
  shares x -> \sum_j x j <= K%:R ->
  \sum_j value j * (ratio * x j) <= \sum_j value j * chance j.
Proof.
move=> ratio_ge0 K_gt0 mean value_ge0 falls unit few; apply: ler_weighted_sum => // k.
have chance_ge0 j : 0 <= chance j by apply: expectation_ge0 => ticks; apply: ler0n.
case: (@arg_maxnP _ k (fun i => value k <= value i) val) => // last heavy latest.
have prefix : (fun i => value k <= value i) =1 (fun i => i < last.+1)%N.
  by move=> i; apply/idP/idP => [/latest | /falls/(le_trans heavy)].
rewrite !(eq_bigl _ _ prefix) -mulr_sumr mulrC; case: (leqP K last) => [long | short].
  apply: le_trans (le_trans _ mean) _; last first.
    rewrite big_mkcond [X in _ <= X]big_mkcond ler_sum // => j _.
    by case: ifP => [? | _]; case: ifP => //; lia.
  rewrite ler_wpmul2r // (minn_idPr _); last by have := ltn_ord last; lia.
  apply: le_trans few; rewrite big_mkcond ler_sum // => j _.
  by case: ifP => // _; case/andP: (unit j).
apply: le_trans (_ : \sum_(j < n | (j < last.+1)%N) ratio <= _).
  by rewrite mulr_suml ler_sum // => j _; have := unit j; nra.
case: (lerP ratio (chance last)) => [high | low].
  by apply: ler_sum => j /better_is_likelier; apply: le_trans.
move: mean; rewrite -count_below mulr_suml -subr_ge0 -sumrB => mean.
rewrite -subr_ge0 -sumrB (le_trans mean) //.
rewrite big_mkcond [X in _ <= X]big_mkcond ler_sum // => j _; rewrite mul1r ltnS.
case: (leqP j last) => [early | /ltnW/better_is_likelier ?]; last by case: ifP => _; lra.
by rewrite (leq_ltn_trans early).
Qed.
End Likelier.
