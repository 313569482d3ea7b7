(** Inequalities between finite sums. None of them takes a square root. *)
From Tempsec Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types x y a s : rational.

Definition positive_part x := if 0 <= x then x else 0.

Lemma positive_partP x : 0 <= x /\ positive_part x = x \/ x <= 0 /\ positive_part x = 0.
Proof. by rewrite /positive_part; case: lerP; lra. Qed.

(** 1/√1 + ... + 1/√N is at most 2√N. *)
Lemma sum_inverse_roots N (term : nat -> rational) c s : 0 <= c -> 0 <= s -> c * N%:R <= s ^+ 2 ->
  (forall h, (h < N)%N -> term h ^+ 2 * h.+1%:R <= c) -> \sum_(h < N) term h <= 2%:R * s.
Proof.
move=> c_ge0 s_ge0 root small.
suff : (\sum_(h < N) term h) ^+ 2 <= 4%:R * c * N%:R by nra.
elim: N small {root} => [|N IH] small; first by rewrite big_ord0; lra.
have /IH := fun h below => small h (leqW below); have := small N (ltnSn N).
rewrite big_ord_recr /= -[N.+1]addn1 natrD; have : 0 <= N%:R :> rational by exact: ler0n.
move: (\sum_(h < N) _) (term N) (N%:R : rational) => S a m m_ge0 last sum.
have cross : S * a * (4%:R * (m + 1)) <= 4%:R * c * m + 4%:R * c * (m + 1).
  by have := sqr_ge0 (S - 2%:R * (m + 1) * a); nra.
suff : (2%:R * S * a + a ^+ 2) * (m + 1) <= 4%:R * c * (m + 1) by rewrite ler_pmul2r; lra.
lra.
Qed.

(** Abel's summation: it is enough to compare the sums over the heaviest terms. *)
Lemma ler_weighted_sum (I : finType) (weight a b : I -> rational) : (forall i, 0 <= weight i) ->
  (forall k, \sum_(i | weight k <= weight i) a i <= \sum_(i | weight k <= weight i) b i) ->
  \sum_i weight i * a i <= \sum_i weight i * b i.
Proof.
move=> weight_ge0 heaviest; rewrite -subr_ge0 -sumrB; under eq_bigr do rewrite -mulrBr.
pose above level := [pred i | level < weight i].
suff /(_ 0) : forall level, 0 <= \sum_(i | above level i) (weight i - level) * (b i - a i).
  rewrite big_mkcond; congr (_ <= _); apply: eq_bigr => i _ /=.
  by rewrite subr0; case: ltrgt0P (weight_ge0 i) => // ->; rewrite mul0r.
move=> level; have [size] := ubnP #|above level|; elim: size level => // size IH level small.
case: (pickP (above level)) => [some is_above | none]; last by rewrite big_pred0.
case: (arg_minP weight is_above) => k /= k_above least.
have same : above level =1 (fun i => weight k <= weight i).
  by move=> i; apply/idP/idP => [/least | /(lt_le_trans k_above)].
have -> : \sum_(i | above level i) (weight i - level) * (b i - a i) =
    \sum_(i | above (weight k) i) (weight i - weight k) * (b i - a i)
    + (weight k - level) * \sum_(i | weight k <= weight i) (b i - a i).
  rewrite (eq_bigl _ _ same) mulr_sumr big_mkcond [X in X + _]big_mkcond [X in _ + X]big_mkcond.
  by rewrite -big_split; apply: eq_bigr => i _ /=; case: ltrgtP => [_ | _ | ->]; lra.
rewrite addr_ge0 ?mulr_ge0 ?sumrB ?subr_ge0 ?(ltW k_above) ?IH //.
apply: leq_trans (proper_card _) (small : #|above level| <= size)%N; apply/properP; split.
  by apply/subsetP => i; apply: lt_trans.
by exists k; rewrite // inE ltxx.
Qed.

(** Chebyshev's sum inequality, for [a] and [b] that rise and fall together. *)
Lemma product_of_sums_le (I : finType) (P : pred I) (a b : I -> rational) :
  (forall i j, P i -> P j -> 0 <= (a i - a j) * (b i - b j)) ->
  (\sum_(i | P i) a i) * (\sum_(i | P i) b i) <= #|P|%:R * \sum_(i | P i) a i * b i.
Proof.
move=> together; pose gap i j := a i * b i - a i * b j.
have total : \sum_(i | P i) \sum_(j | P j) gap i j =
    #|P|%:R * (\sum_(i | P i) a i * b i) - (\sum_(i | P i) a i) * (\sum_(i | P i) b i).
  rewrite mulr_sumr mulr_suml -sumrB; apply: eq_bigr => i _.
  by rewrite sumrB sumr_const mulr_natl mulr_sumr.
suff : 0 <= \sum_(i | P i) \sum_(j | P j) gap i j + \sum_(i | P i) \sum_(j | P j) gap j i.
  by rewrite [X in _ + X]exchange_big /= total; lra.
rewrite -big_split; apply: sumr_ge0 => i Pi; rewrite -big_split; apply: sumr_ge0 => j Pj.
by have := together i j Pi Pj; rewrite /gap /=; lra.
Qed.
