(** Polynomials in a tiny δ, as functions from powers to coefficients. The sign of one is that of
    its lowest term, and those that are not negative are closed under sums. *)
From Tempsec Require Import CheckerModel Constructs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.
Implicit Types (f g : rational -> rational) (terms : seq (rational * rational)).

(** [lead] is the lowest coefficient that is not 0, or 0 if there is none. *)
Definition leads f lead :=
  exists power, f power = lead /\ forall lower, (lower < power) || (lead == 0) -> f lower = 0.
Definition is_not_negative f := exists2 lead, 0 <= lead & leads f lead.

Lemma eq_leads f g lead : f =1 g -> leads f lead -> leads g lead.
Proof. by move=> same [power [<- below]]; exists power; split=> // lower /below <-. Qed.

Lemma eq_not_negative f g : f =1 g -> is_not_negative f -> is_not_negative g.
Proof. by move=> same [lead ge0 /(eq_leads same)]; exists lead. Qed.

Lemma multiple_is_not_negative f lead factor :
  leads f lead -> 0 <= factor * lead -> is_not_negative (fun power => factor * f power).
Proof.
move=> [power [leadE below]] ge0; exists (factor * lead) => //; exists power; rewrite leadE.
split=> // lower; rewrite mulf_eq0 orbCA => /predU1P[-> | /below->]; by rewrite ?mul0r ?mulr0.
Qed.

Lemma add_not_negative f g :
  is_not_negative f -> is_not_negative g -> is_not_negative (fun power => f power + g power).
Proof.
move=> [a a_ge0 [k [fk f_below]]] [b b_ge0 [l [gl g_below]]].
have [a0 | a_neq0] := eqVneq a 0.
  apply: (@eq_not_negative g) => [power|]; first by rewrite f_below ?add0r // a0 eqxx orbT.
  by exists b => //; exists l.
have [/orP f_first | ] := boolP ((k < l) || (b == 0)).
  exists a => //; exists k; rewrite fk g_below ?addr0; last exact/orP.
  by split=> // lower ?; rewrite f_below ?g_below ?addr0 //; case: f_first; lra.
move=> g_first; have fl : 0 <= f l.
  by case: (eqVneq l k) => [-> | ?]; [rewrite fk | rewrite f_below //; lra].
exists (f l + b); first by lra.
by exists l; rewrite gl; split=> // lower ?; rewrite f_below ?g_below ?addr0 //; lra.
Qed.

Lemma sum_not_negative n (term : 'I_n -> rational -> rational) :
  (forall i, is_not_negative (term i)) -> is_not_negative (fun power => \sum_i term i power).
Proof.
move=> each; elim: index_enum => [|i rest IH].
  by exists 0 => //; exists 0; split=> *; rewrite big_nil.
by apply: eq_not_negative (add_not_negative (each i) IH) => power; rewrite big_cons.
Qed.

Lemma not_negative_is_lexicographic f g powers : sorted <%R powers ->
  (forall power, power \notin powers -> f power = g power) ->
  is_not_negative (fun power => f power - g power) ->
  (map g powers <= map f powers :> seqlexi rational)%O.
Proof.
move=> + + [lead ge0 [k [leadE below]]]; rewrite lt_sorted_pairwise.
elim: powers => //= power rest IH /andP[/allP lowest rising] elsewhere; rewrite lexi_cons.
have [same | differ] := eqVneq (f power) (g power).
  rewrite same lexx IH // => other; case: (eqVneq other power) => [-> // | ? ?].
  by apply: elsewhere; rewrite inE negb_or; apply/andP.
suff lower : g power < f power by rewrite (ltW lower) (lt_geF lower).
move: differ (below power); case: (ltgtP k power) => [sooner | | <-] /=; try lra.
have : f k = g k by apply/elsewhere/negP => /predU1P[|/lowest]; lra.
by case: (eqVneq lead 0); lra.
Qed.

Definition coefficient terms power := \sum_(term <- terms | term.1 == power) term.2.

Lemma coefficient_cons term terms power :
  coefficient (term :: terms) power =
    (if term.1 == power then term.2 else 0) + coefficient terms power.
Proof. by rewrite /coefficient big_cons; case: ifP; rewrite ?add0r. Qed.

Lemma lowest_term_leads first value terms : value != 0 ->
  all (fun term => first < term.1) terms -> leads (coefficient ((first, value) :: terms)) value.
Proof.
move=> nonzero /allP later; have none power : power <= first -> coefficient terms power = 0.
  by move=> low; apply: big1_seq => term /andP[+ /later]; lra.
exists first; split=> [|lower low]; rewrite coefficient_cons none /= ?eqxx ?addr0 //; try lra.
by case: ifP; lra.
Qed.

Lemma _lowest_term_leads terms : leads (coefficient terms) (_lowest_term terms).
Proof.
have : sorted <=%R (map fst (sorted_on id terms)).
  have := sorted_on_is_sorted id terms; rewrite !sorted_map.
  by apply: sub_sorted => -[? ?] [? ?] /andP[].
have : coefficient ((0, 0) :: sorted_on id terms) =1 coefficient terms.
  by move=> power; rewrite coefficient_cons if_same add0r; apply: perm_big; rewrite perm_sort.
move=> /eq_leads reorder rising; apply: reorder; rewrite /_lowest_term.
move: (sorted_on _ _) rising => {}terms; rewrite le_sorted_pairwise pairwise_map.
set body := (X in for_each _ _ X); set after := (X in for_each _ _ _ X) => rising.
suff general (last total : rational) : (total == 0) || all (fun term => last <= term.1) terms ->
    leads (coefficient ((last, total) :: terms)) (for_each terms (last, total) body after).
  by apply: general; rewrite eqxx.
elim: terms rising last total => [_ | [power term] rest IH /andP[lowest rising]] last total /=.
  move=> _; exists last; split=> [|lower]; rewrite coefficient_cons /coefficient big_nil addr0 /=.
    by rewrite eqxx.
  by case: ifP; lra.
case: ifP => [/andP[differ nonzero] | same _].
  rewrite (negPf nonzero) => /andP[later _]; apply: lowest_term_leads => //=.
  by apply/andP; split; [lra | apply: sub_all lowest => other /=; lra].
apply: eq_leads (IH rising _ _ _) => [other|]; last by rewrite lowest orbT.
by rewrite !coefficient_cons /=; do 2!case: ifP; lra.
Qed.

(** A number, with terms in δ to settle its sign if it is 0. The number has the power -1. *)
Definition series number terms := coefficient ((-1, number) :: terms).

Lemma series_leads number terms : all (fun term => 0 <= term.1) terms ->
  leads (series number terms) (if number != 0 then number else _lowest_term terms).
Proof.
case: eqP => [-> _ | /eqP nonzero powers] /=.
  by apply: eq_leads (_lowest_term_leads _) => power;
    rewrite /series coefficient_cons if_same add0r.
by apply: lowest_term_leads => //; apply: sub_all powers => term; lra.
Qed.
