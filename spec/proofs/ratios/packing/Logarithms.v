(** Chernoff's method within the rationals. Logarithms are only ever bounded: from above by
    ln(1 + u) <= u, and from below by ln(1 + u) >= 2u/(2 + u). *)
From Tempsec Require Import Model Enclosures.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types x y z u L theta : rational.

#[export] Hint Extern 0 (is_true (0 <= _%:R)) => exact: ler0n : core.

Lemma ler_compound (m : nat) x y : - m%:R <= x -> x <= y ->
  0 <= (1 + x / m%:R) ^+ m <= (1 + y / m%:R) ^+ m.
Proof.
case: (posnP m) => [-> | m_gt0] low xy; first by rewrite !expr0 lexx ler01.
have : -1 <= x / m%:R by rewrite ler_pdivl_mulr ?ltr0n // mulN1r.
have : x / m%:R <= y / m%:R by rewrite ler_wpmul2r ?invr_ge0.
by move=> *; rewrite exprn_ge0 ?ler_expn2r ?nnegrE //; lra.
Qed.

Lemma log_at_most_le y L z x : log_at_most y L -> z <= y -> L <= x -> log_at_most z x.
Proof.
move=> [m low below] zy Lx; exists m; first exact: le_trans Lx.
by have /andP[_] := ler_compound low Lx; apply/le_trans/(le_trans zy).
Qed.

Lemma prod_le_compound (I : finType) (u : I -> rational) L :
  (forall i, -1 <= u i) -> \sum_i u i <= L ->
  - #|I|%:R <= L /\ \prod_i (1 + u i) <= (1 + L / #|I|%:R) ^+ #|I|.
Proof.
move=> u_ge total; have low : - #|I|%:R <= \sum_i u i.
  by rewrite -mulNrn -sumr_const ler_sum.
split; first exact: le_trans total.
have /andP[_] := ler_compound low total; apply: le_trans.
have [|AGM _] := @leif_AGM _ I predT (fun i => 1 + u i); first by move=> i _; have := u_ge i; lra.
apply: le_trans AGM _; rewrite big_split sumr_const /= -[#|predT|]/#|I|.
by case: (posnP #|I|) => [-> // | ?]; rewrite mulrDl divff // pnatr_eq0 -lt0n.
Qed.

Lemma log_at_most_prod (I : finType) (u : I -> rational) L :
  (forall i, -1 <= u i) -> \sum_i u i <= L -> log_at_most (\prod_i (1 + u i)) L.
Proof. by move=> u_ge /(prod_le_compound u_ge)[]; exists #|I|. Qed.

Lemma log_at_most_1D u : -1 <= u -> log_at_most (1 + u) u.
Proof. by exists 1%N; rewrite ?divr1. Qed.

Lemma log_at_most_mul y L z x :
  0 <= z -> log_at_most y L -> log_at_most z x -> log_at_most (y * z) (L + x).
Proof.
move=> z_ge0 [m m_low y_le] [k k_low z_le].
have part (l : nat) u : - l%:R <= u -> ('I_l -> -1 <= u / l%:R) /\ u / l%:R *+ l <= u.
  case: l => [|l] low; first by split=> [[] // |]; rewrite mulr0n -oppr0.
  by rewrite ler_pdivl_mulr ?ltr0n // mulN1r -(mulr_natr (u / _)) divfK ?pnatr_eq0.
have [[L_ge L_sum] [x_ge x_sum]] := (part _ _ m_low, part _ _ k_low).
pose u (i : 'I_m + 'I_k) := if i is inl _ then L / m%:R else x / k%:R.
apply: log_at_most_le (@log_at_most_prod _ u _ _ (lexx _)) _ _; first by case.
  rewrite big_sumType /= !prodr_const !card_ord; apply: le_trans (ler_wpmul2r z_ge0 y_le) _.
  by have /andP[? _] := ler_compound m_low (lexx L); rewrite ler_wpmul2l.
by rewrite big_sumType /= !sumr_const !card_ord ler_add.
Qed.

Lemma log_at_most_exp y L k : 0 <= y -> log_at_most y L -> log_at_most (y ^+ k) (k%:R * L).
Proof.
move=> y_ge0 log_y; elim: k => [|k IH]; first by exists 0%N; rewrite ?mul0r ?oppr0.
by rewrite exprSr mulrSr mulrDl mul1r; apply: log_at_most_mul.
Qed.

(** e^L is at most (2 + L)/(2 - L). *)
Lemma log_at_most_quotient y L : log_at_most y L -> 0 <= L <= 2 -> y * (2 - L) <= 2 + L.
Proof.
move=> [m _ y_le] /andP[L_ge0 L_le]; apply: le_trans (ler_wpmul2r _ y_le) _; first lra.
case: (posnP m) => [-> | m_gt0]; first by rewrite expr0; lra.
have : 0 <= L / m%:R by rewrite divr_ge0.
rewrite -{3 4}[L](@divfK _ m%:R) ?pnatr_eq0 -?lt0n //; move: (L / _) => u u_ge0.
elim: m {y y_le m_gt0 L L_ge0 L_le} => [|m]; first by rewrite expr0; lra.
have : 0 <= (1 + u) ^+ m by rewrite exprn_ge0 //; lra.
have : 0 <= u * m%:R by rewrite mulr_ge0.
rewrite exprSr [m.+1%:R]mulrSr [u * (_ + 1)]mulrDr mulr1.
move: (_ ^+ m) (u * m%:R) => y x x_ge0 y_ge0 IH.
case: (lerP 2 (x + u)) => range; first by have := mulr_ge0 y_ge0 u_ge0; nra.
have : y * (2 - x) * ((1 + u) * (2 - x - u)) <= (2 + x) * ((1 + u) * (2 - x - u)).
  by rewrite ler_wpmul2r // mulr_ge0 //; lra.
have : 0 <= u * (x * x + u * (2 + x)) by rewrite mulr_ge0 //; nra.
by move=> *; rewrite -(@ler_pmul2r _ (2 - x)); lra.
Qed.

Lemma log_of_2_ge y L : log_at_most y L -> 2 <= y -> 2 <= 3 * L.
Proof.
move=> log_y y_ge; case: (lerP L (2 / 3)) => [small |]; last lra.
have [sign | sign] := lerP 0 L; first by have := log_at_most_quotient log_y; nra.
by have := log_at_most_quotient (log_at_most_le log_y y_ge (ltW sign)); lra.
Qed.

Lemma log_at_most_tangent y L : log_at_most y L -> 0 <= y -> 0 <= L -> y * (1 - L) <= 1.
Proof.
move=> /log_at_most_quotient quotient y_ge0 L_ge0; case: (lerP 1 L) => [| L_lt1]; first nra.
have : y * (2 - L) * (1 - L) <= (2 + L) * (1 - L) by rewrite ler_wpmul2r; lra.
by move=> ?; rewrite -(@ler_pmul2r _ (2 - L)); nra.
Qed.

Lemma sum_le_prod (I : finType) (P : pred I) (u : I -> rational) : (forall i, 0 <= u i) ->
  1 + \sum_(i | P i) u i <= \prod_(i | P i) (1 + u i).
Proof.
move=> u_ge0.
suff [] : 0 <= \sum_(i | P i) u i /\ 1 + \sum_(i | P i) u i <= \prod_(i | P i) (1 + u i) by [].
by elim/big_rec2: _ => [|i x y _]; [lra | have := u_ge0 i; nra].
Qed.

(** A large sum makes the product exponentially large. *)
Lemma exp_le_prod (I : finType) (P : pred I) (X : I -> rational) theta y L :
  0 <= theta -> (forall i, 0 <= X i <= 1) -> log_at_most y L ->
  L * (2 + theta) <= 2 * theta * (\sum_(i | P i) X i) ->
  y <= \prod_(i | P i) (1 + theta * X i).
Proof.
move=> theta_ge0 X_in log_y; rewrite -ler_pdivl_mulr 1?mulrAC ?mulr_sumr; last lra.
have : 2 * theta / (2 + theta) * (2 + theta) = 2 * theta by rewrite divfK //; lra.
move: (_ / _) => rate rateE /(log_at_most_le log_y (lexx y))[m _ /le_trans]; apply.
have rate_in : 0 <= rate < 2 by nra.
have part_ge0 i : 0 <= rate * X i / m%:R by rewrite divr_ge0 //; have := X_in i; nra.
have factor_ge0 i : 0 <= 1 + rate * X i / m%:R by rewrite addr_ge0.
rewrite mulr_suml; apply: le_trans (ler_expn2r m _ _ (sum_le_prod P part_ge0)) _.
- by rewrite nnegrE addr_ge0 ?sumr_ge0.
- by rewrite nnegrE prodr_ge0.
rewrite -prodrXl; apply: ler_prod => i _; rewrite exprn_ge0 //=; have Xi := X_in i.
have range : 0 <= rate * X i < 2 by nra.
have /log_at_most_quotient : log_at_most ((1 + rate * X i / m%:R) ^+ m) (rate * X i).
  by exists m => //; have := ler0n [numDomainType of rational] m; lra.
have : 0 <= theta * (rate * X i) * (1 - X i) by rewrite mulr_ge0 ?(mulr_ge0 theta_ge0) //; lra.
move: (_ ^+ m) (congr1 ( *%R^~ (X i)) rateE) => /= z *.
by rewrite -(@ler_pmul2r _ (2 - rate * X i)); lra.
Qed.
