(** A certificate without flaws meets complementary slackness, as polynomials in δ. Then what its
    solution gains over any other is a sum of terms of which none is negative. *)
From Tempsec Require Import CheckerModel Constructs Feasibility Series.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Slackness.
Variables (program : Program) (certificate : Certificate).
Notation width := (size (Program.columns program)).
Notation height := (size (Program.limits program)).
Notation column := (nth [::] (Program.columns program)).
Notation value := (nth 0 (Program.values program)).
Notation limit := (nth 0 (Program.limits program)).
Notation x := (nth 0 (Certificate.solution certificate)).
Notation price := (nth 0 (Certificate.prices certificate)).
Notation ties := (nth [::] (Certificate.ties certificate)).

Definition row_use (y : nat -> rational) (row : nat) :=
  \sum_(j < width) y j * coefficient (column j) row%:R.

Definition is_solution y :=
  (forall j, (j < width)%N -> 0 <= y j <= 1) /\
  forall row, (row < height)%N -> row_use y row <= limit row.

Definition sign_of_price row := if price row != 0 then price row else _lowest_term (ties row).

Definition row_is_fine row :=
  [&& row_use x row <= limit row, 0 <= sign_of_price row
    & (sign_of_price row == 0) || (row_use x row == limit row)].

Definition column_is_fine j := let gain := _gain program certificate j%:R in
  [&& 0 <= x j <= 1, (x j == 1) || (gain <= 0) & (x j == 0) || (0 <= gain)].

Lemma usageE row : size (Certificate.solution certificate) = width ->
  lookup_or (_usage program (Certificate.solution certificate)) row%:R 0 = row_use x row.
Proof.
move=> sizeE; rewrite /_usage (numberedE 0) sizeE /row_use.
rewrite -(big_mkord predT (fun j => x j * coefficient (column j) row%:R)) /index_iota subn0.
set body := (X in for_each _ _ X); set sum := \sum_(_ <- _ | _) _.
suff general used : lookup_or (for_each [seq (j%:R, x j) | j <- iota 0 width] used body id) row%:R 0
  =
  lookup_or used row%:R 0 + sum by rewrite general add0r.
rewrite {}/sum; elim: (iota 0 width) used => [|j rest IH] used /=; first by rewrite big_nil addr0.
rewrite IH big_cons addrA elementE; congr (_ + _); case: eqP => [-> | _] /=.
  by rewrite mul0r addr0.
elim: (column j) used => [|[other amount] entries IH'] used /=.
  by rewrite /coefficient big_nil mulr0 addr0.
by rewrite IH' lookup_or_updated coefficient_cons /=; case: eqP => [-> | _]; ring.
Qed.

Lemma flawsE : nilp (_find_misfit program certificate) ->
  nilp (find_flaws program certificate) =
  all row_is_fine (iota 0 height) && all column_is_fine (iota 0 width).
Proof.
move=> fit; have sizeE : size (Certificate.solution certificate) = width.
  by move: fit; rewrite /_find_misfit length_eq; case: eqP.
rewrite /find_flaws length_eq0 fit /= cat_nilp -sizeE; congr (_ && _).
  rewrite /_find_row_flaw (numberedE 0); elim: iota => //= row rest <-.
  rewrite !elementE usageE // -/(sign_of_price row) /row_is_fine.
  by case: ltP => //= _; case: ltP => //= _; rewrite -negb_or; case: (_ || _).
rewrite /_find_column_flaw (numberedE 0); elim: iota => //= j rest <-.
rewrite /column_is_fine !ltNge -negb_and -!negb_or.
by case: (_ <= _ <= _) => //=; case: (_ || _) => //=; case: (_ || _).
Qed.

Hypothesis rows_exist : forall j entry, entry \in column j ->
  exists2 row, (row < height)%N & entry.1 = row%:R.
Hypothesis no_flaws : nilp (find_flaws program certificate).

Let fit : nilp (_find_misfit program certificate).
Proof. by move: no_flaws; rewrite /find_flaws length_eq0; case: ifP => // /negbFE. Qed.

Lemma one_share_for_each_column : size (Certificate.solution certificate) = width.
Proof. by move: fit; rewrite /_find_misfit length_eq; case: eqP. Qed.

Lemma tie_powers row : all (fun term => 0 <= term.1) (ties row).
Proof.
case: (ltnP row (size (Certificate.ties certificate))) => [exists_ | ?];
  last by rewrite nth_default.
move: fit; rewrite /_find_misfit; do 2!case: ifP => // _.
pose known (term : rational * rational) :=
  (0 <= term.1) && (term.1 < length_of (Program.columns program)).
rewrite (for_each_search (is_fine := fun pair => size (dict (filter known pair.2)) == size pair.2)).
  rewrite (numberedE [::]) all_map => /allP /(_ row); rewrite mem_iota => /(_ exists_) /= /eqP same.
  apply: (@sub_all _ known) => [term /andP[] //|].
  by rewrite all_count eqn_leq count_size -same -size_filter size_dict.
move=> [place terms] continue; rewrite length_eq /= -collect_filter /collect.
set listed := map _ terms; set filtered := map _ terms.
have -> : listed = filtered by apply: eq_map => -[].
by case: eqP.
Qed.

Let price_series row := series (price row) (ties row).
Let worth j := series (value j) [:: (j%:R, 1)].
Let gain_series j power :=
  worth j power - \sum_(row < height) price_series row power * coefficient (column j) row%:R.

Lemma sum_by_rows j (f : rational -> rational) :
  \sum_(entry <- column j) f entry.1 * entry.2 =
  \sum_(row < height) f row%:R * coefficient (column j) row%:R.
Proof.
under [RHS]eq_bigr do rewrite mulr_sumr big_mkcond; rewrite exchange_big.
apply: eq_big_seq => entry /rows_exist[row small ->]; rewrite -big_mkcond.
by rewrite (big_pred1 (Ordinal small)) // => other; rewrite eqr_nat eq_sym.
Qed.

Lemma gain_leads j : leads (gain_series j) (_gain program certificate j%:R).
Proof.
rewrite /_gain !elementE; set gain := _ - _; set costs := collect _ _.
apply: eq_leads (@series_leads gain ((j%:R, 1) :: costs) _) => [power|]; last first.
  rewrite /= ler0n; apply/allP => term /flatten_mapP[[row amount] /rows_exist[? _ /= ->]].
  by rewrite elementE => /flatten_mapP[[? ?] /(allP (tie_powers _)) ?]; rewrite inE => /eqP->.
pose at_row row := series (element 0 (Certificate.prices certificate) row)
  (element [::] (Certificate.ties certificate) row) power.
rewrite /gain_series (eq_bigr (fun row :
  'I_height => at_row row%:R * coefficient (column j) row%:R));
  last by move=> row _; rewrite /at_row !elementE.
rewrite -sum_by_rows /worth /series !coefficient_cons [coefficient [::] _]big_nil /gain /costs /=.
rewrite sum_overE /collect; elim: (column j) => [|[row amount] rest IH] /=.
  by rewrite /coefficient !big_nil !subr0.
rewrite !big_cons /= opprD opprD addrCA [RHS]addrCA -IH /at_row /series coefficient_cons /=.
rewrite {1}/coefficient big_cat -!/(coefficient _ _) /=; set cost := coefficient (flatten _) _.
have -> : cost = - coefficient (element [::] (Certificate.ties certificate) row) power * amount.
  rewrite /cost; elim: (element _ _ row) => [|[? ?] terms IH'] /=;
    first by rewrite /coefficient big_nil; ring.
  by rewrite !coefficient_cons IH' /=; case: ifP => _; ring.
by case: (-1 == power); lra.
Qed.

Let rows_fine row : (row < height)%N -> row_is_fine row.
Proof. by move: no_flaws; rewrite flawsE // => /andP[/allP fine _] ?; rewrite fine ?mem_iota. Qed.

Let columns_fine j : (j < width)%N -> column_is_fine j.
Proof. by move: no_flaws; rewrite flawsE // => /andP[_ /allP fine] ?; rewrite fine ?mem_iota. Qed.

Lemma certificate_is_a_solution : is_solution x.
Proof. by split=> [j /columns_fine | row /rows_fine] /and3P[]. Qed.

Let total (y : nat -> rational) power := \sum_(j < width) y j * worth j power.

Lemma certificate_gains y :
  is_solution y -> is_not_negative (fun power => total x power - total y power).
Proof.
move=> [shares fits].
pose on_columns power := \sum_(j < width) (x j - y j) * gain_series j power.
pose on_rows power := \sum_(row < height) (row_use x row - row_use y row) * price_series row power.
apply: (@eq_not_negative (fun power => on_columns power + on_rows power)) => [power|].
  rewrite /on_rows /row_use; under eq_bigr do rewrite -sumrB mulr_suml.
  rewrite exchange_big -big_split -sumrB; apply: eq_bigr => j _ /=.
  rewrite /gain_series -mulrBl mulrBr -[RHS](subrK ((x j - y j) *
    \sum_(row < height) price_series row power * coefficient (column j) row%:R)).
  by congr (_ + _); rewrite mulr_sumr; apply: eq_bigr => row _;
    rewrite -mulrBl mulrAC mulrA.
apply: add_not_negative; apply: sum_not_negative => -[i small] /=.
  apply: multiple_is_not_negative (gain_leads i) _.
  by move: (columns_fine small) (shares _ small); rewrite /column_is_fine; nra.
apply: multiple_is_not_negative (series_leads _ (tie_powers i)) _.
by move: (rows_fine small) (fits _ small); rewrite /row_is_fine -/(sign_of_price i); nra.
Qed.

Lemma certificate_is_greatest y : is_solution y ->
  (\sum_(j < width) y j * value j :: mkseq y width <=
   \sum_(j < width) x j * value j :: mkseq x width :> seqlexi rational)%O.
Proof.
pose powers : seq rational := -1 :: [seq j%:R | j <- iota 0 width].
have apart (j : nat) : (j%:R == -1 :> rational) = false by have :=
  ler0n [numDomainType of rational] j; lra.
have worthE j power : worth j power = (if -1 == power then value j else 0) + (j%:R == power)%:R.
  by rewrite /worth /series !coefficient_cons /coefficient big_nil addr0 /=; case: (j%:R == _).
have listE (z : nat -> rational) :
  \sum_(j < width) z j * value j :: mkseq z width = map (total z) powers.
  congr (_ :: _); first by apply: eq_bigr => j _; rewrite worthE eqxx apart addr0.
  rewrite -/(map _ _) -map_comp; apply/eq_in_map => j; rewrite mem_iota => small /=.
  rewrite /total (bigD1 (Ordinal (small : j < width)%N)) //= big1 => [|other];
    rewrite worthE [-1 == _]eq_sym apart add0r eqr_nat; first by rewrite eqxx mulr1 addr0.
  by rewrite -val_eqE => /negPf->; rewrite mulr0.
move/certificate_gains; rewrite !listE; apply: not_negative_is_lexicographic.
  rewrite lt_sorted_pairwise /= all_map pairwise_map; apply/andP; split.
    by apply/allP => j _ /=; have := ler0n [numDomainType of rational] j; lra.
  have := iota_ltn_sorted 0 width; rewrite (sorted_pairwise ltn_trans).
  by apply: sub_pairwise => i j; rewrite /= ltr_nat.
move=> power; rewrite inE negb_or eq_sym => /andP[/negPf not_first unlisted].
apply: eq_bigr => j _; rewrite worthE not_first; case: eqP unlisted => [<- | _ _].
  by rewrite map_f // mem_iota /=.
by rewrite addr0 !mulr0.
Qed.
End Slackness.
