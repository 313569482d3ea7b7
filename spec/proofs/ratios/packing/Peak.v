(** The fullest of d rows, each with a mean load of at most c, holds about c + √(2c·ln(d + 1)).
    The peak is at most a linear function of the rows' products, whose means are known.
    For few rows it is better to add up what each exceeds c by, which its variance bounds. *)
From Tempsec Require Import Model Expectation Inequalities Enclosures Logarithms Shortfall.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma reciprocal_of_mean_le (T : finType) (f : T -> rational) :
  (0 < #|T|)%N -> (forall w, 0 < f w) -> 1 <= (\E_(w : T) (f w)^-1) * expectation f.
Proof.
move=> T_gt0 f_gt0; have /product_of_sums_le : forall v w, predT v -> predT w ->
    0 <= (- (f v)^-1 - - (f w)^-1) * (f v - f w).
  by move=> v w _ _; have := lef_pinv (f_gt0 v) (f_gt0 w); case: (lerP (f w) (f v)); nra.
under [X in _ <= _ * X]eq_bigr do rewrite mulNr mulVf ?gt_eqF //.
rewrite !sumrN sumr_const /expectation mulf_div ler_pdivl_mulr ?mulr_gt0 ?ltr0n //.
by rewrite -[#|predT|]/#|T| -[#|xpredT|]/#|T|; lra.
Qed.

(** The share [kept] is at least 1/(1 + 1/c + d/2·√((1 - t)/c)). *)
Definition is_kept_by_variance (t c : rational) (d : nat) (kept : rational) :=
  exists excess,
  [/\ 0 <= excess, 4 * excess ^+ 2 * c <= d%:R ^+ 2 * (1 - t) & 1 <= kept * (1 + c^-1 + excess)].

Section Peak.
Variables (I T : finType) (Row : eqType) (rows : seq Row) (a : Row -> I -> rational).
Variables (event : pred T) (c : rational) (d : nat) (L : rational).
Notation Draws := {ffun I -> T}.

Definition sampled_load r (w : Draws) := \sum_i a r i * (event (w i))%:R.
Definition peak w := \big[Num.max/c]_(r <- rows) sampled_load r w.

Lemma peakP w : c <= peak w /\ {in rows, forall r, sampled_load r w <= peak w}.
Proof.
rewrite /peak; elim: rows => [|first rest [floor loads]]; rewrite ?big_nil // big_cons.
split=> [|r /predU1P[-> | /loads below]]; by rewrite le_maxr ?floor ?below ?lexx ?orbT.
Qed.

Hypothesis T_gt0 : (0 < #|T|)%N.
Hypothesis a_in : {in rows, forall r i, 0 <= a r i <= 1}.
Hypothesis means : {in rows, forall r, (\sum_i a r i) * (\E_(x : T) (event x)%:R) <= c}.
Hypotheses (c_gt0 : 0 < c) (few_rows : (size rows <= d)%N) (d_gt0 : (0 < d)%N).

Let above w : c < 1 + peak w. Proof. by have [? _] := peakP w; lra. Qed.
Let positive w := lt_trans c_gt0 (above w).

Lemma mean_kept_ge : c <= (\E_(w : Draws) (c / (1 + peak w))) * (1 + expectation peak).
Proof.
have := reciprocal_of_mean_le (draws_gt0 I T_gt0) positive.
by rewrite expectationMl -mulrA ler_pmulr // expectationD expectation_const ?draws_gt0.
Qed.

Section Variance.
Let u := \E_(x : T) (event x)%:R.
Let u_le1 : u <= 1.
Proof.
by rewrite -[leRHS](expectation_const _ T_gt0) ler_expectation // => x; rewrite lern1 leq_b1.
Qed.
Let excess r := \E_(w : Draws) positive_part (sampled_load r w - u * \sum_i a r i).

Lemma excess_of_row r : r \in rows -> 4 * excess r ^+ 2 <= c * (1 - u).
Proof.
move=> listed; pose f w := sampled_load r w - u * \sum_i a r i.
have /(positive_part_by_moments 0 (draws_gt0 I T_gt0)) : expectation f = 0.
  rewrite expectationB expectation_const ?draws_gt0 // expectation_sum mulr_sumr -sumrB.
  apply: big1 => i _.
  by rewrite expectationMl (expectation_draw T_gt0 i (fun x => (event x)%:R)) mulrC subrr.
under eq_expectation do rewrite addr0.
rewrite subr0 -mulrA (variance_of_sample T_gt0) -/u => /le_trans; apply.
rewrite mulrAC ler_wpmul2r ?subr_ge0 // mulrC (le_trans _ (means listed)) //.
by rewrite ler_wpmul2r ?expectation_ge0 ?ler_sum // => i _; have := a_in listed i; nra.
Qed.

Lemma mean_kept_by_variance : is_kept_by_variance u c d (\E_(w : Draws) (c / (1 + peak w))).
Proof.
have part_ge0 x : 0 <= positive_part x by have := positive_partP x; lra.
pose total := \sum_(r <- rows) excess r; have c_neq0 := lt0r_neq0 c_gt0.
exists (total / c); split.
- by rewrite divr_ge0 ?(ltW c_gt0) // sumr_ge0 // => r _; apply: expectation_ge0.
- have : 4 * total ^+ 2 <= c * (1 - u) *+ size rows *+ size rows.
    rewrite -count_predT -!iter_addr_0 -!big_const_seq expr2 big_distrlr mulr_sumr !big_seq.
    apply: ler_sum => r /excess_of_row ?; rewrite mulr_sumr big_seq.
    by apply: ler_sum => s /excess_of_row ? /=; have := sqr_ge0 (excess r - excess s); lra.
  rewrite -mulrnA -[leRHS]mulr_natl -{1}(divfK c_neq0 total) => small; rewrite -(ler_pmul2r c_gt0).
  have /(ler_wpmul2r (mulr_ge0 (ltW c_gt0) _)) : (size rows * size rows)%:R
    <= d%:R ^+ 2 :> rational.
    by rewrite -natrX ler_nat leq_mul.
  by move=> /(_ (1 - u)); have := u_le1; lra.
rewrite -(ler_pmul2r c_gt0) mul1r -mulrA (le_trans mean_kept_ge) // ler_wpmul2l //.
  by apply: expectation_ge0 => w; rewrite divr_ge0 ?ltW ?positive.
rewrite !mulrDl divfK // mulVf // mul1r [c + 1]addrC -addrA ler_add2l /total -expectation_sum.
rewrite -[c in leRHS](expectation_const _ (draws_gt0 I T_gt0)) -expectationD.
apply: ler_expectation => w; rewrite /peak [leLHS]big_seq; elim/big_ind: _ => [|x y|r listed].
- by rewrite ler_addl sumr_ge0.
- by case: (lerP x y).
rewrite (big_rem r) //= addrA ler_paddr ?sumr_ge0 //; have := means listed; rewrite -/u.
by have := positive_partP (sampled_load r w - u * \sum_i a r i); lra.
Qed.
End Variance.

Hypothesis log_d : log_at_most d.+1%:R L.
Let L_large : 2 <= 3 * L. Proof. by apply: log_of_2_ge log_d _; rewrite ler_nat. Qed.

Section Rate.
Variable theta : rational.
Hypothesis theta_gt0 : 0 < theta.
Let rate := 2 * theta / (2 + theta).
Let rateE : rate * (2 + theta) = 2 * theta. Proof. by rewrite divfK //; lra. Qed.
Let product r (w : Draws) := \prod_i (1 + theta * (a r i * (event (w i))%:R)).
Let tangent x := d.+1%:R * (1 + (rate * x - theta * c - L)).

Let counted r i (x : T) : r \in rows -> 0 <= a r i * (event x)%:R <= 1.
Proof. by move=> /a_in/(_ i); case: event => /=; lra. Qed.

Let product_ge1 r w : r \in rows -> 1 <= product r w.
Proof.
move=> listed; have ge0 i : 0 <= theta * (a r i * (event (w i))%:R).
  by have := counted i (w i) listed; nra.
by apply: le_trans (sum_le_prod predT ge0); rewrite ler_addl sumr_ge0.
Qed.

Let mean_product_gt0 r : r \in rows -> 0 < expectation (product r).
Proof.
move=> listed; apply: lt_le_trans (ler_expectation (fun w => product_ge1 w listed)).
by rewrite expectation_const ?draws_gt0.
Qed.

Let relative_ge0 r w : r \in rows -> 0 <= product r w / expectation (product r).
Proof.
move=> listed; have := product_ge1 w listed; have := mean_product_gt0 listed.
by move=> *; apply: divr_ge0; lra.
Qed.

Lemma log_mean_product r : r \in rows -> log_at_most (expectation (product r)) (theta * c).
Proof.
move=> listed; rewrite (expectation_prod (fun i x => 1 + theta * (a r i * (event x)%:R))).
under eq_bigr do rewrite expectationD !expectationMl expectation_const //.
apply: log_at_most_prod => [i|]; last by rewrite -mulr_sumr -mulr_suml ler_pmul2l // means.
have /andP[? _] := a_in listed i.
by apply: le_trans (lerN10 _) _; rewrite mulr_ge0 ?(ltW theta_gt0) // mulr_ge0 ?expectation_ge0.
Qed.

Lemma tangent_le_product r w :
  r \in rows -> tangent (sampled_load r w) <= product r w / expectation (product r).
Proof.
move=> listed; rewrite /tangent; set u := _ - L; have [low | /ltW u_ge] := lerP u (-1).
  by apply: le_trans (relative_ge0 w listed); rewrite mulr_ge0_le0 //; lra.
rewrite ler_pdivl_mulr ?mean_product_gt0 //.
have /(log_at_most_mul (ltW (mean_product_gt0 listed))) : log_at_most (d.+1%:R * (1 + u)) (L + u).
  by apply: log_at_most_mul log_d (log_at_most_1D u_ge); lra.
move=> /(_ _ (log_mean_product listed)) log_all.
apply: exp_le_prod (ltW theta_gt0) (fun i => counted i (w i) listed) log_all _.
by rewrite -/(sampled_load r w) -rateE /u; lra.
Qed.

Lemma mean_peak_le : 2 * theta * expectation peak <= (2 + theta) * (theta * c + L).
Proof.
pose total w := \sum_(r <- rows) product r w / expectation (product r).
have /ler_expectation : forall w, tangent (peak w) <= 1 + total w.
  move=> w; rewrite /peak big_seq; elim/big_ind: _ => [|x y|r listed]; first last.
  - apply: le_trans (tangent_le_product w listed) _.
    rewrite /total (big_rem r) //= addrCA ler_addl addr_ge0 // big_seq.
    by apply: sumr_ge0 => other /mem_rem; apply: relative_ge0.
  - by case: (lerP x y).
  have : 0 <= total w by rewrite /total big_seq sumr_ge0 // => r; apply: relative_ge0.
  have : tangent c <= d.+1%:R * (1 - L).
    have : rate <= theta by nra.
    by move=> /(ler_wpmul2r (ltW c_gt0)) ?; rewrite ler_wpmul2l //; lra.
  by have := log_at_most_tangent log_d (ler0n _ _); lra.
have : expectation total <= d%:R.
  rewrite expectation_sum (eq_big_seq (fun=> 1)) => [|r listed]; last first.
    by rewrite expectationMr divff // gt_eqF // mean_product_gt0.
  by rewrite big_const_seq iter_addr_0 count_predT ler_nat.
rewrite expectationMl !expectationD expectationMl !expectation_const ?draws_gt0 // mulrSr.
move: (expectation peak) (expectation total) (ler0n [numDomainType of rational] d) => x y *.
have : rate * x <= theta * c + L by nra.
by rewrite -rateE; nra.
Qed.
End Rate.

(** If an item is scaled down to fit beside the peak, it loses at most √(2L/c) on average. *)
Lemma mean_loss_le : (1 - \E_(w : Draws) (c / (1 + peak w))) ^+ 2 * c <= 2 * L.
Proof.
have := mean_kept_ge; set kept := expectation _.
have kept_le : kept <= 1.
  rewrite -[leRHS](@expectation_const [finType of Draws]) ?draws_gt0 //.
  by apply: ler_expectation => w; rewrite ler_pdivr_mulr // mul1r ltW.
have kept_ge0 : 0 <= kept by apply: expectation_ge0 => w; rewrite divr_ge0 ?ltW ?positive.
have := @mean_peak_le (1 - kept); rewrite -[kept in c <= kept * _](subKr 1).
have : 0 <= 1 - kept <= 1 by lra.
move: (1 - kept) (expectation peak) => loss x range mean_le jensen; clear kept_le kept_ge0.
case: lerP => // large; have loss_gt0 : 0 < loss.
  by rewrite lt0r; case: eqP large => [-> |]; lra.
have : 1 + x <= c * (1 + loss + loss ^+ 2).
  rewrite -(ler_pmul2l loss_gt0); have := mean_le loss_gt0.
  have := ler_wpmul2l (ltW loss_gt0) L_large.
  by have := ler_wpmul2l (ltW loss_gt0) (ltW large); lra.
move=> /(@ler_wpmul2l _ (1 - loss)).
by have := mulr_gt0 c_gt0 (mulr_gt0 loss_gt0 (mulr_gt0 loss_gt0 loss_gt0)); lra.
Qed.
End Peak.
