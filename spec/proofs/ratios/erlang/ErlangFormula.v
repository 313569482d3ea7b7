(** Erlang's formula, through the recurrence of its inverse. It bounds the last weight of any
    sequence that rises no faster than Poisson's, and is itself at most 1/√B. *)
From Tempsec Require Import Model Roots ErlangBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Formula.
Variable B : nat.
Hypothesis B_gt0 : (0 < B)%N.
Let load_gt0 : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.

Fixpoint inverse_erlang lines : rational :=
  if lines is fewer.+1 then 1 + lines%:R * inverse_erlang fewer / B%:R else 1.

Lemma inverse_erlang_ge1 k : 1 <= inverse_erlang k.
Proof.
by elim: k => //= k IH; rewrite ler_addl divr_ge0 ?mulr_ge0 ?ler0n //; lra.
Qed.

Lemma inverse_erlangS k : (inverse_erlang k.+1 - 1) * B%:R = k.+1%:R * inverse_erlang k.
Proof. by rewrite /= addrAC subrr add0r divfK ?gt_eqF. Qed.

Lemma erlangE : erlang B = (inverse_erlang B)^-1.
Proof.
pose term k : rational := B%:R ^+ k / k`!%:R.
have factorial_neq0 k : k`!%:R != 0 :> rational by rewrite pnatr_eq0 -lt0n fact_gt0.
suff total k : \sum_(i < k.+1) term i = term k * inverse_erlang k.
  by rewrite /erlang total invfM mulVKf // mulf_neq0 ?invr_eq0 // expf_neq0 ?gt_eqF.
elim: k => [|k IH]; first by rewrite big_ord_recl big_ord0 addr0 mulr1.
rewrite big_ord_recr /= IH /term factS natrM exprS.
have : k.+1%:R != 0 :> rational by rewrite pnatr_eq0.
move: (k.+1%:R) (_ ^+ k) (k`!%:R : rational) (factorial_neq0 k) => a b c c_neq0 a_neq0.
by field; rewrite a_neq0 c_neq0 gt_eqF.
Qed.

Lemma erlang_ge0 : 0 <= erlang B.
Proof. by rewrite erlangE invr_ge0; have := inverse_erlang_ge1 B; lra. Qed.

Lemma last_weight_le_erlang (weight : nat -> rational) p : 0 <= p <= 1 ->
  (forall k, 0 <= weight k) -> (forall k, k.+1%:R * (1 - p) * weight k.+1 <= B%:R * weight k) ->
  weight B <= (erlang B + B%:R * p) * \sum_(k < B.+1) weight k.
Proof.
move=> /andP[p_ge0 p_le1] weight_ge0 slow.
have power k : [/\ 0 <= (1 - p) ^+ k, (1 - p) ^+ k <= 1 & 1 - k%:R * p <= (1 - p) ^+ k].
  elim: k => [|k [? ? ?]]; first by rewrite expr0; split; lra.
  by rewrite exprS [k.+1%:R]mulrSr; split; nra.
have total k : (1 - p) ^+ k * weight k * inverse_erlang k <= \sum_(i < k.+1) weight i.
  elim: k => [|k IH]; first by rewrite big_ord_recl big_ord0 addr0 mul1r mulr1.
  rewrite big_ord_recr /= mulrDr addrC; apply: ler_add; last first.
    by have [_ ? _] := power k.+1; have := weight_ge0 k.+1; nra.
  apply: le_trans IH; rewrite mulrA ler_pdivr_mulr // exprS.
  have : 0 <= (1 - p) ^+ k * inverse_erlang k.
    by have [? _ _] := power k; have := inverse_erlang_ge1 k; nra.
  by move=> /ler_wpmul2l/(_ _ _ (slow k)); lra.
have := total B; rewrite -ler_pdivl_mulr -?erlangE; last by have := inverse_erlang_ge1 B; lra.
have : weight B <= \sum_(k < B.+1) weight k by rewrite big_ord_recr ler_addr sumr_ge0.
have [_ _] := power B; have := weight_ge0 B; have := mulr_ge0 (ltW load_gt0) p_ge0.
by move: (B%:R * p) => c; nra.
Qed.

Lemma erlang_le_inverse_root u : 0 <= u -> 1 <= B%:R * u ^+ 2 -> erlang B <= u.
Proof.
have bounds k : (B%:R - k%:R) * inverse_erlang k <= B%:R
    /\ B%:R <= inverse_erlang k * (inverse_erlang k + B%:R - k%:R - 1).
  elim: k => [|k]; first by rewrite /=; lra.
  have := inverse_erlangS k; have := inverse_erlang_ge1 k; have := ler0n rational_numDomainType k.
  rewrite mulrSr; move: (inverse_erlang k) (inverse_erlang k.+1) load_gt0 => y z.
  move: (B%:R : rational) (k%:R : rational) => a m a_gt0 m_ge0 y_ge1 step [high low].
  have carried : (a - m - 1) * y <= a by lra.
  have -> : z = 1 + (m + 1) * y / a by rewrite -step mulfK ?gt_eqF //; lra.
  have [x ? ?] : exists2 x, y = x * a & 0 <= x.
    by exists (y / a); rewrite ?divfK ?gt_eqF ?divr_ge0 //; lra.
  subst y; rewrite mulrA mulfK ?gt_eqF //.
  have {}carried : (a - m - 1) * x <= 1 by rewrite -(ler_pmul2r a_gt0); lra.
  have {}low : 1 <= x * (x * a + a - m - 1) by rewrite -(ler_pmul2r a_gt0); lra.
  have : 1 <= x * ((m + 1) * x + a - m) by nra.
  by split; nra.
move=> u_ge0 root; have [_ large] := bounds B; have y_ge1 := inverse_erlang_ge1 B.
rewrite erlangE -div1r ler_pdivr_mulr; last lra.
have : 0 <= u * inverse_erlang B by nra.
suff : 1 <= (u * inverse_erlang B) ^+ 2 by move: (u * _) => z; nra.
by have := sqr_ge0 u; nra.
Qed.

Lemma erlang_le_above digits steps : erlang B <= erlang_above digits steps B.
Proof.
rewrite le_minr; apply/andP; split; last first.
  by rewrite erlang_le_inverse_root ?sqrt_above_ge0 // -ler_pdivr_mull // mulrC le_sqr_sqrt_above.
set scale := _ ^+ digits; have scale_gt0 : 0 < scale by rewrite exprn_gt0 ?ltr0n.
clearbody scale.
suff /(_ _ _ (geq_minl B steps))[low high] : forall left k, (left <= k)%N ->
    let found := scaled_inverse_erlang scale B%:R k%:R left in
    0 < found /\ found <= scale * inverse_erlang k.
  by rewrite erlangE ler_pdivl_mulr // ler_pdivr_mull; have := inverse_erlang_ge1 B; lra.
elim=> [k _ | left IH [|k] // /IH[low high]] /=; first by have := inverse_erlang_ge1 k; nra.
have -> : k.+1%:R - 1 = k%:R :> rational by rewrite mulrSr addrK.
set exact := _ / _; have /floorP[m [-> below _]] : 0 <= exact.
  by rewrite divr_ge0 ?mulr_ge0 ?ler0n ?ltW.
split; first by rewrite ltr_paddr ?ler0n.
rewrite mulrDr mulr1 ler_add2l (le_trans below) // mulrA ler_pmul2r ?invr_gt0 //.
by rewrite mulrCA ler_wpmul2l ?ler0n.
Qed.
End Formula.
