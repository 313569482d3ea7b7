(** Erlang's formula, through the recurrence of its inverse. It bounds the last weight of any
    sequence that rises no faster than Poisson's, and is at most 1/√B under a load of B. *)
From Tempsec Require Import Model Roots ErlangBounds.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Formula.
Variables (B : nat) (load : rational).
Hypothesis load_gt0 : 0 < load.

Fixpoint inverse_erlang lines : rational :=
  if lines is fewer.+1 then 1 + lines%:R * inverse_erlang fewer / load else 1.

Lemma inverse_erlang_ge1 k : 1 <= inverse_erlang k.
Proof.
by elim: k => //= k IH; rewrite ler_addl divr_ge0 ?mulr_ge0 ?ler0n //; lra.
Qed.

Lemma inverse_erlangS k : (inverse_erlang k.+1 - 1) * load = k.+1%:R * inverse_erlang k.
Proof. by rewrite /= addrAC subrr add0r divfK ?gt_eqF. Qed.

Lemma erlangE : erlang_at load B = (inverse_erlang B)^-1.
Proof.
pose term k : rational := load ^+ k / k`!%:R.
have factorial_neq0 k : k`!%:R != 0 :> rational by rewrite pnatr_eq0 -lt0n fact_gt0.
suff total k : \sum_(i < k.+1) term i = term k * inverse_erlang k.
  by rewrite /erlang_at total invfM mulVKf // mulf_neq0 ?invr_eq0 // expf_neq0 ?gt_eqF.
elim: k => [|k IH]; first by rewrite big_ord_recl big_ord0 addr0 mulr1.
rewrite big_ord_recr /= IH /term factS natrM exprS.
have : k.+1%:R != 0 :> rational by rewrite pnatr_eq0.
move: (k.+1%:R) (_ ^+ k) (k`!%:R : rational) (factorial_neq0 k) => a b c c_neq0 a_neq0.
by field; rewrite a_neq0 c_neq0 gt_eqF.
Qed.

Lemma erlang_in_unit : 0 <= erlang_at load B <= 1.
Proof. by rewrite erlangE invr_ge0 invf_le1; have := inverse_erlang_ge1 B; lra. Qed.

Lemma last_weight_le_erlang (weight : nat -> rational) p : 0 <= p <= 1 ->
  (forall k, 0 <= weight k) -> (forall k, k.+1%:R * (1 - p) * weight k.+1 <= load * weight k) ->
  weight B <= (erlang_at load B + B%:R * p) * \sum_(k < B.+1) weight k.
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
have [_ _] := power B; have := weight_ge0 B; have := mulr_ge0 (ler0n _ B) p_ge0.
by move: (B%:R * p) => c; nra.
Qed.

Lemma erlang_le_last_weight (weight : nat -> rational) :
  (forall k, (k < B)%N -> load * weight k <= k.+1%:R * weight k.+1) ->
  erlang_at load B * (\sum_(k < B.+1) weight k) <= weight B.
Proof.
rewrite erlangE ler_pdivr_mull ?(lt_le_trans ltr01 (inverse_erlang_ge1 B)) //.
elim: B => [|k IH] fast; first by rewrite big_ord_recl big_ord0 addr0 mul1r.
rewrite big_ord_recr /= mulrDl mul1r addrC ler_add2l (le_trans (IH _)) // => [i /ltnW/fast //|].
rewrite mulrAC ler_pdivl_mulr //; have := fast k (ltnSn k); have := inverse_erlang_ge1 k; nra.
Qed.

Lemma scaled_inverse_erlang_below scale left k : 1 <= scale -> (left <= k)%N ->
  0 < scaled_inverse_erlang scale load k%:R left <= scale * inverse_erlang k.
Proof.
move=> scale_ge1; elim: left k => [k _ | left IH [|k] // /IH/andP[low high]] /=.
  by have := inverse_erlang_ge1 k; nra.
have -> : k.+1%:R - 1 = k%:R :> rational by rewrite mulrSr addrK.
set exact := _ / _; have /floorP[m [-> below _]] : 0 <= exact.
  by rewrite divr_ge0 ?mulr_ge0 ?ler0n ?ltW.
have scale_gt0 := lt_le_trans ltr01 scale_ge1.
rewrite lt_minr exprn_gt0 // ltr_paddr ?ler0n // le_minl; apply/orP; right.
rewrite mulrDr mulr1 ler_add2l (le_trans below) // mulrA ler_pmul2r ?invr_gt0 //.
by rewrite mulrCA ler_wpmul2l ?ler0n.
Qed.

Lemma erlang_le_scaled digits steps (scale := 10 ^+ digits) :
  erlang_at load B <= scale / scaled_inverse_erlang scale load B%:R (minn B steps).
Proof.
have scale_ge1 : 1 <= scale by rewrite exprn_ege1 ?ler1n.
have /andP[low high] := scaled_inverse_erlang_below scale_ge1 (geq_minl B steps).
by rewrite erlangE ler_pdivl_mulr // ler_pdivr_mull; have := inverse_erlang_ge1 B; lra.
Qed.

Lemma erlang_at_le_above digits steps : erlang_at load B <= erlang_at_above digits steps load B.
Proof.
have scale_gt0 : 0 < 10 ^+ digits :> rational by rewrite exprn_gt0 ?ltr0n.
have := erlang_le_scaled digits steps; rewrite /= -(ler_pmul2r scale_gt0) [leRHS]mulrAC => below.
rewrite ler_pdivl_mulr // (le_trans below) //.
have /andP[/mulr_ge0/(_ (ltW scale_gt0)) ge0 _] := erlang_in_unit.
by have [k [-> ? _]] := ceilP (le_trans ge0 below).
Qed.
End Formula.

Section FullLoad.
Variable B : nat.
Hypothesis B_gt0 : (0 < B)%N.
Let load_gt0 : 0 < B%:R :> rational. Proof. by rewrite ltr0n. Qed.
Notation inverse := (inverse_erlang B%:R).
Let inverse_ge1 := inverse_erlang_ge1 load_gt0.

Lemma erlang_ge0 : 0 <= erlang B.
Proof. by case/andP: (erlang_in_unit B load_gt0). Qed.

Lemma erlang_le_half : erlang B <= 1 / 2.
Proof.
rewrite /erlang erlangE // div1r lef_pinv ?posrE ?ltr0n ?(lt_le_trans ltr01) //.
rewrite -[X in inverse X](prednK B_gt0) /= prednK // mulrAC mulfV ?gt_eqF //.
by have := inverse_ge1 B.-1; lra.
Qed.

Lemma inverse_erlang_bounds k :
  (B%:R - k%:R) * inverse k <= B%:R /\ B%:R <= inverse k * (inverse k + B%:R - k%:R - 1).
Proof.
elim: k => [|k]; first by rewrite /=; lra.
have := inverse_erlangS load_gt0 k; have := inverse_ge1 k; have := ler0n rational_numDomainType k.
rewrite mulrSr; move: (inverse k) (inverse k.+1) load_gt0 => y z.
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
Qed.

Lemma erlang_le_inverse_root u : 0 <= u -> 1 <= B%:R * u ^+ 2 -> erlang B <= u.
Proof.
move=> u_ge0 root; have [_ large] := inverse_erlang_bounds B; have y_ge1 := inverse_ge1 B.
rewrite /erlang erlangE // -div1r ler_pdivr_mulr; last lra.
have : 0 <= u * inverse B by nra.
suff : 1 <= (u * inverse B) ^+ 2 by move: (u * _) => z; nra.
by have := sqr_ge0 u; nra.
Qed.

Lemma erlang_le_above digits steps : erlang B <= erlang_above digits steps B.
Proof.
rewrite le_minr erlang_le_scaled //.
by rewrite erlang_le_inverse_root ?sqrt_above_ge0 // -ler_pdivr_mull // mulrC le_sqr_sqrt_above.
Qed.
End FullLoad.
