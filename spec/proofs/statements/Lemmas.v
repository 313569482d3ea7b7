(** The paper's eight lemmas, in its order. Its four theorems are in the files beside this one, and
    LemmaModel.v defines the words.

    The paper puts the items into N rounds by a random permutation. Here each item draws its round
    independently, so it has come by round ℓ with the chance t = ℓ/N, and two items share a round
    with a chance of at most n²/N. Tick l is round l + 1, and [time l] is t. We need neither γN nor
    √γN to be whole. OPT* is the highest [worth] of a solution [x] of the relaxation. A root or a
    logarithm is any rational above it. *)
From Tempsec Require Import Model Enclosures PackingModel LemmaModel.
From Tempsec Require Rounds Samples FailedRounds FullRows FreeTick LongItems.
Local Open Scope ring_scope.

Notation "\E_ ( w : T ) f" := (expectation (fun w : T => f))
  (at level 41, f at level 41, w at level 50, format "'[' \E_ ( w  :  T ) '/  '  f ']'").

(** In a round with an arrival, S^(ℓ) is the set that the run holds after the round. *)
Theorem runs_hold_the_tentative_sets n N (item : 'I_n -> Contract) gamma B alpha
    (ticks : {ffun 'I_n -> 'I_N}) j : valid item (lengths_item gamma) ->
  let: (l, setting) := (ticks j, slots gamma B) in let seen := arrivals_in item l.+1 ticks in
  tentative_of (scale_identical seen setting) = best_set item gamma B ticks l /\
  tentative_of (scale_lengths seen setting alpha) = greedy_set item B alpha ticks l.
Proof. by move=> items; apply: Rounds.runs_hold_the_sets. Qed.

(** * Algorithm 1 *)

Section Algorithm1.
Variables (n N : nat) (item : 'I_n -> Contract) (gamma : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N) (items : valid item (identical_item gamma)).
Notation Ticks := {ffun 'I_n -> 'I_N}.

(** As printed, on every grid. *)
Theorem lemma_1 (l : 'I_N) s u x :
  is_above_root s (gamma / B%:R) -> 2 * s <= time l ->
  is_above_root u (1 / (time l * (B%:R / gamma))) -> identical_relaxation gamma B x ->
  (1 - 9 * u) * ((1 - s / 2) / (1 + gamma)) * time l * worth item x
  <= \E_(ticks : Ticks) total_value (best_set item gamma B ticks l).
Proof. exact: Samples.best_set_keeps_its_share. Qed.

(** Lemmas 3 and 5 speak of C̃, which is no part of a run. They hold for every C̃ that
    [is_coupling] allows. The paper's is one, and so is C itself. *)
Let p := B%:R / gamma / N%:R.
Hypothesis fine : B%:R / gamma < N%:R.

Theorem tentative_rounds_are_a_coupling :
  is_coupling item gamma B (fun (ticks : Ticks) (_ : unit) => tentative_rounds item gamma B ticks).
Proof. exact: FailedRounds.tentative_rounds_are_a_coupling. Qed.

Variables (Extra : finType) (C : Ticks -> Extra -> seq bool).
Hypothesis coupled : is_coupling item gamma B C.

(** Take s = √γ and a [length] of √γN. The paper's C̃ has [length] · p rounds there on average, so
    the share 1/2 - √γ of them fit, as printed. What vanishes as N grows differs: the paper's share
    loses 1/(4√γN). Ours loses B·p, and the last term allows for rounds with several items. *)
Theorem lemma_3 start length s : gamma * N%:R <= s * length%:R ->
  expected_failures item gamma B C start length
  <= (1 / 2 + s + B%:R * p) * (length%:R * p) + n%:R ^+ 3 / N%:R.
Proof. exact: FailedRounds.nearly_half_fit. Qed.

(** With 2√B for the printed 4√B, and terms that vanish as N grows for its O(1). *)
Theorem lemma_5 start length root : length%:R <= gamma * N%:R -> is_above_root root B%:R ->
  expected_failures item gamma B C start length <= 2 * root + 2 * B%:R ^+ 2 * p + n%:R ^+ 3 / N%:R.
Proof. exact: FailedRounds.few_fail_in_a_turn. Qed.
End Algorithm1.

(** * Algorithm 2 *)

(** For every ε below 1 that is at least the paper's, and with budgets too. Rows are not scaled, so
    the paper's b - 1 is b - b/B here. Both sides are multiplied by the chance of the set U. The
    last terms allow for rounds with several items, and for coins of only M values. *)
Theorem lemma_7 n N M (item : 'I_n -> Contract) gamma capacities budgets B d epsilon L solve
    resource b (l : 'I_N) U :
  packing_problem item gamma capacities budgets B d ->
  exact_solver item (map fst (capacities ++ budgets)) solve ->
  0 <= epsilon < 1 -> 1 <= B -> log_at_most (d%:R * B) L -> 6 * (1 + L) / B <= epsilon ^+ 2 ->
  (resource, b) \in capacities -> (0 < N)%N -> (0 < M)%N ->
  let run ticks coins := scale_packing (map (request_under item id ticks coins) (order ticks))
    (resources_under id gamma capacities budgets) epsilon solve in
  \E_(ticks : {ffun 'I_n -> 'I_N}) \E_(coins : {ffun 'I_n -> 'I_M})
    ((came_in l ticks == U) && (b - b / B < tentative_load gamma (run ticks coins) resource l))%:R
  <= (\E_(ticks : {ffun 'I_n -> 'I_N}) (came_in l ticks == U)%:R) / (d%:R * B)
     + (n%:R ^+ 2 / N%:R + n%:R / M%:R).
Proof.
by move=> problem ? ? ? log ? listed *;
  apply: (FullRows.rows_are_seldom_full problem _ _ _ log _ listed).
Qed.

(** * Algorithm 3 *)

Section Algorithm3.
Variables (n N : nat) (item : 'I_n -> Contract) (gamma alpha : rational) (B : nat).
Hypotheses (gamma_gt0 : 0 < gamma) (B_gt0 : (0 < B)%N) (items : valid item (lengths_item gamma)).
Notation Ticks := {ffun 'I_n -> 'I_N}.

(** As printed, in every round of every grid, but only for α ≤ 1. It is false for α = 2. *)
Theorem lemma_9 (l : 'I_N) u x : 0 <= alpha <= 1 ->
  is_above_root u (1 / (time l * (B%:R / gamma))) -> lengths_relaxation item gamma B x ->
  alpha * (1 - 9 * u) * time l / (1 + gamma) * worth item x
  <= \E_(ticks : Ticks) total_value (greedy_set item B alpha ticks l).
Proof. by move=> unit; apply: Samples.greedy_keeps_its_share. Qed.

(** As printed, on every grid, but only for t > γ. Before that time, the printed bound can exceed 1.
    Both sides are multiplied by the chance of the set U. *)
Theorem lemma_10 (l : 'I_N) U : 0 <= alpha -> gamma < time l ->
  let algorithm arrivals := scale_lengths arrivals (slots gamma B) alpha in
  (1 - alpha - 3 * gamma / (time l - gamma)) * (\E_(ticks : Ticks) (came_in l ticks == U)%:R)
  <= \E_(ticks : Ticks) ((came_in l ticks == U) && would_fit item gamma B algorithm ticks l)%:R.
Proof.
move=> alpha_ge0; apply: FreeTick.newcomer_is_likely_to_fit => //.
by rewrite /lengths_item /= gamma_gt0 !lexx eqxx.
Qed.

(** As printed, on every grid. Tick h is round ℓ - i. H is a count, which is the paper's indicator
    unless the round has several items. *)
Theorem lemma_11 (h l : 'I_N) (i : nat) : 0 <= alpha -> (h + i)%N = l ->
  \E_(ticks : Ticks) (long_tentatives item B alpha i ticks h)%:R
  <= \E_(ticks : Ticks) (long_tentatives item B alpha i ticks l)%:R + (alpha * B%:R + 1) / h.+1%:R.
Proof. by move=> alpha_ge0; apply: (LongItems.long_items_were_hardly_likelier _ items). Qed.
End Algorithm3.

(** * The appendix *)

(** Repaired, as the printed lemma is false for large d: the loss is √(2·ln(d + 1)/(t·b_min)), at
    every t. That is below the printed 9/√(t·b_min) for d < 2^57. Each column is in the sample with
    the chance t, independently, where the paper's sample has a fixed size. [best] is the optimum of
    the sample's LP, or anything above it. *)
Theorem lemma_12 m n N (A : 'I_m -> 'I_n -> rational) b b_min d (v : 'I_n -> rational)
    (l : 'I_N) L s (best : {ffun 'I_n -> 'I_N} -> rational) x :
  (forall i j, 0 <= A i j <= 1) -> (0 < d)%N -> (forall j, #|[pred i | (0 < A i j)%R]| <= d)%N ->
  0 < b_min -> (forall i, b_min <= b i) -> (forall j, 0 <= v j) ->
  log_at_most d.+1%:R L -> is_above_root s (2 * L / (time l * b_min)) ->
  (forall ticks y,
    polytope A b (time l) (came_in l.+1 ticks) y -> \sum_j v j * y j <= best ticks) ->
  polytope A b 1 setT x -> (1 - s) * time l * (\sum_j v j * x j) <= expectation best.
Proof. exact: Samples.sample_keeps_its_share. Qed.
