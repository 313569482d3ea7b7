(** [packing_program] numbers the LP's rows and columns, and changes nothing else. So the optimum of
    the numbered LP is that of the specification. *)
From Tempsec Require Import CheckerModel Constructs Series Slackness.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma collect_contracts (offers : seq (seq Contract)) :
  collect offers (fun offer => collect offer (fun c => [:: c])) = flatten offers.
Proof. by congr flatten; apply: map_id_in => offer _; rewrite (collect_map (f := id)) ?map_id. Qed.

Lemma lookup_numbered (Key : eqType) (keys : seq Key) (f : rational -> rational) pieces key :
  (forall place other, pieces (place, other) = [:: (other, f place)]) -> uniq keys ->
    key \in keys ->
  lookup (dict (collect (numbered keys) pieces)) key = f (index key keys)%:R.
Proof.
move=> piecesE distinct listed.
rewrite (collect_map (f := fun pair => (pair.2, f pair.1))) => [|[] //].
have names : map fst [seq (pair.2, f pair.1) | pair <- numbered keys] = keys.
  by rewrite (numberedE key) -!map_comp -[RHS](mkseq_nth key).
rewrite dict_of_distinct ?names //; apply: lookup_listed;
  rewrite ?names // (numberedE key) -map_comp.
by apply/mapP; exists (index key keys); rewrite /= ?nth_index // mem_iota index_mem.
Qed.

Section Programs.
Variables (setting : Setting) (offers : seq (seq Contract)) (sizes : seq (text * rational)).
Hypothesis valid : is_valid_lp setting offers sizes.
Notation program := (packing_program offers sizes setting).
Notation contracts := (flatten offers).

Definition names : seq text := sorted_on id (map fst sizes).
Definition choices := [seq offer <- offers | (1 < size offer)%N].

Let choice_rows := flatten
  [seq [seq (c, (size names + place)%:R : rational) | c <- nth [::] choices place]
  | place <- iota 0 (size choices)].

Definition column_of c :=
  [seq ((index entry.1 names)%:R, entry.2) | entry <- counted_demand c setting] ++
  if c \in flatten choices then [:: (lookup choice_rows c, 1)] else [::].

Let distinct : uniq contracts. Proof. by case/and4P: valid. Qed.
Let mem_names : names =i map fst sizes. Proof. exact: mem_sort. Qed.
Let distinct_sizes : uniq (map fst sizes). Proof. by case/and4P: valid. Qed.
Let distinct_names : uniq names. Proof. by rewrite sort_uniq. Qed.

Let choice_keys : map fst choice_rows = flatten choices.
Proof.
rewrite map_flatten -map_comp -[in RHS](mkseq_nth [::] choices); congr flatten.
by apply: eq_map => place /=; rewrite -map_comp map_id.
Qed.

Let distinct_choices : uniq (flatten choices).
Proof.
apply: subseq_uniq distinct; rewrite /choices; elim: (offers) => //= offer rest IH.
by case: ifP => _; [apply: cat_subseq | apply: subseq_trans (suffix_subseq _ _)].
Qed.

Lemma choice_rowE place c : (place < size choices)%N -> c \in nth [::] choices place ->
  lookup choice_rows c = (size names + place)%:R.
Proof.
move=> small inside; apply: lookup_listed; first by rewrite choice_keys.
by apply/flatten_mapP; exists place; rewrite ?mem_iota //; apply/mapP; exists c.
Qed.

Lemma place_of_choice c : c \in flatten choices ->
  exists2 place, (place < size choices)%N & c \in nth [::] choices place.
Proof. by case/flattenP=> offer /(nthP [::])[place ? <-]; exists place. Qed.

Lemma counted_demandE c : counted_demand c setting =
  [seq (entry.1, entry.2 * if entry.1 \in map fst (Setting.budgets setting) then 1
                           else Contract.duration c / Setting.gamma setting)
  | entry <- Contract.demand c].
Proof.
rewrite /counted_demand; case: eqP => [-> | _].
  rewrite mulfV ?map_id_in // => [[name amount] _|]; first by rewrite if_same mulr1.
  by case/and4P: valid => /lt0r_neq0.
by apply: collect_map => -[name amount]; rewrite /has_key /=; case: ifP; rewrite ?mulr1.
Qed.

Let is_named c entry : c \in contracts -> entry \in counted_demand c setting -> entry.1 \in names.
Proof.
case/and4P: valid => _ _ _ /allP known /known /allP {}known.
by rewrite counted_demandE mem_names => /mapP[own /(map_f fst) /known ? ->].
Qed.

Lemma programE : program = Program.make (map Contract.value contracts) (map column_of contracts)
  (map (lookup sizes) names ++ map (fun=> 1) choices).
Proof.
rewrite /packing_program collect_contracts collect_filter.
rewrite [collect sizes _](collect_map (f := fst)) -/names => [|[] //].
have -> : [seq offer <- offers | 1 < length_of offer] = choices.
  by apply: eq_filter => offer; rewrite ltr1n.
have -> : collect (numbered choices) (fun '(place, offer) =>
    collect offer (fun c => [:: (c, length_of names + place)])) = choice_rows.
  rewrite (numberedE [::]) {1}/collect -map_comp; congr flatten; apply: eq_map => place /=.
  by rewrite natrD; apply: collect_map.
rewrite /= [dict choice_rows]dict_of_distinct ?choice_keys //.
congr (Program.make _ _ (_ ++ _)); try exact: collect_map.
rewrite (collect_map _ (fun=> erefl)); apply/eq_in_map => c c_in; rewrite /has_key choice_keys.
congr (_ ++ _); rewrite -[RHS]flatten_map1; congr flatten.
by apply/eq_in_map => -[name amount] /(is_named c_in) ?; rewrite (@lookup_numbered _ _ id).
Qed.

Lemma coefficient_of_column c (row : nat) : coefficient (column_of c) row%:R =
  \sum_(entry <- counted_demand c setting | index entry.1 names == row) entry.2 +
  if (c \in flatten choices) && (lookup choice_rows c == row%:R) then 1 else 0.
Proof.
rewrite /coefficient big_cat big_map; congr (_ + _); first by apply: eq_bigl => ?; rewrite eqr_nat.
by case: (c \in _); rewrite ?big_cons big_nil //= addr0.
Qed.

Lemma resource_entry c name : name \in names ->
  coefficient (column_of c) (index name names)%:R = lp_entry setting name c.
Proof.
move=> listed; rewrite coefficient_of_column ifF ?addr0; last first.
  apply/negP => /andP[/place_of_choice[place small /(choice_rowE small)->]]; rewrite eqr_nat.
  by rewrite gtn_eqF // ltn_addr ?index_mem.
rewrite (eq_bigl (fun entry => entry.1 == name)) => [|entry].
  by rewrite counted_demandE big_map /lp_entry mulr_suml; apply: eq_bigr => entry /= /eqP->.
apply/eqP/eqP => [same | -> //]; rewrite -(nth_index name listed) -same nth_index //.
by rewrite -index_mem same index_mem.
Qed.

Lemma choice_entry c place : c \in contracts -> (place < size choices)%N ->
  coefficient (column_of c) (size names + place)%:R = if c \in nth [::] choices place then 1 else 0.
Proof.
move=> c_in small; rewrite coefficient_of_column big1_seq ?add0r => [|entry]; last first.
  by case/andP=> + /(is_named c_in) named; rewrite ltn_eqF // ltn_addr ?index_mem.
congr (if _ then _ else _); apply/andP/idP => [[/place_of_choice[own ? inside]] | inside].
  by rewrite (choice_rowE _ inside) // eqr_nat eqn_add2l => /eqP<-.
by rewrite (choice_rowE small inside); split=> //; apply/flattenP; exists (nth [::] choices place);
  rewrite ?mem_nth.
Qed.

Lemma sum_over_offer offer (y : Contract -> rational) : offer \in offers ->
  \sum_(c <- contracts | c \in offer) y c = \sum_(c <- offer) y c.
Proof.
move=> listed; rewrite -big_filter; apply/perm_big/uniq_perm => [||c]; rewrite ?filter_uniq //.
  by move: distinct; rewrite (perm_uniq (perm_flatten (perm_to_rem listed))) cat_uniq => /andP[].
by rewrite mem_filter; apply: andb_idr => ?; apply/flattenP; exists offer.
Qed.

Let nothing := Contract.make [::] 0 0 0 0 [::] None.

Lemma sum_over_columns (term : nat -> rational) (f : Contract -> rational) :
  (forall j, (j < size contracts)%N -> term j = f (nth nothing contracts j)) ->
  \sum_(j < size (Program.columns program)) term j = \sum_(c <- contracts) f c.
Proof.
by move=> termE; rewrite programE size_map (big_nth nothing) big_mkord; apply: eq_bigr => j _;
  apply: termE.
Qed.

Section Solutions.
Variables (y : Contract -> rational) (numbered_y : nat -> rational).
Hypothesis yE : forall j, (j < size contracts)%N -> numbered_y j = y (nth nothing contracts j).

Lemma row_useE row :
  row_use program numbered_y row = \sum_(c <- contracts) y c * coefficient (column_of c) row%:R.
Proof.
apply: (@sum_over_columns (fun j => numbered_y j * coefficient (nth [::] _ j) row%:R)) => j small.
by rewrite yE // programE (nth_map nothing).
Qed.

Lemma resource_row name size : (name, size) \in sizes ->
  (row_use program numbered_y (index name names) <=
    nth 0 (Program.limits program) (index name names))
  = (\sum_(c <- contracts) y c * lp_entry setting name c <= size).
Proof.
move=> listed; have named : name \in names by rewrite mem_names (map_f fst listed).
rewrite row_useE programE /= nth_cat size_map index_mem named (nth_map name) ?index_mem //.
by rewrite nth_index // (lookup_listed _ listed) //; under eq_bigr do rewrite resource_entry //.
Qed.

Lemma choice_row place : (place < size choices)%N -> let row := (size names + place)%N in
  (row_use program numbered_y row <= nth 0 (Program.limits program) row) =
  (\sum_(c <- nth [::] choices place) y c <= 1).
Proof.
move=> small; have := mem_nth [::] small; rewrite mem_filter => /andP[_ /sum_over_offer<-].
cbv zeta; rewrite row_useE programE /= nth_cat size_map ltnNge leq_addr /= addKn (nth_map [::]) //.
congr (_ <= _); rewrite [RHS]big_mkcond; apply: eq_big_seq => c c_in.
by rewrite choice_entry //; case: ifP; rewrite ?mulr1 ?mulr0.
Qed.

Lemma solutions_agree : is_solution program numbered_y <-> solves_lp setting offers sizes y.
Proof.
have widthE : size (Program.columns program) = size contracts by rewrite programE size_map.
have heightE : size (Program.limits program) = (size names + size choices)%N.
  by rewrite programE size_cat !size_map.
rewrite /is_solution widthE heightE; split=> [[shares rows] | [ge0 once fits]].
  have {}shares c : c \in contracts -> 0 <= y c <= 1 by case/(nthP nothing)=> j ? <-;
    rewrite -yE ?shares.
  split=> [c /shares /andP[] // | offer listed | name size listed].
    have [/(nthP [::])[place small <-] | ] := boolP (offer \in choices).
      by rewrite -choice_row // rows // ltn_add2l.
    rewrite mem_filter listed; case: offer listed => [|c [|]] // listed _;
      rewrite ?big_nil ?big_seq1 //.
    by have /shares/andP[] : c \in contracts by apply/flattenP; exists [:: c]; rewrite ?mem_head.
  by rewrite -resource_row // rows // ltn_addr // index_mem mem_names (map_f fst listed).
split=> [j small | row small].
  have /[dup] /ge0 := mem_nth nothing small; rewrite yE // => -> /flattenP[offer listed inside] /=.
  apply: le_trans (once _ listed); rewrite (big_rem _ inside) ler_addl big_seq sumr_ge0 //.
  by move=> c /mem_rem ?; apply/ge0/flattenP; exists offer.
case: (ltnP row (size names)) => [named | /subnKC rowE].
  have := mem_nth [::] named; rewrite mem_names => /mapP[[name size] listed /= nameE].
  by rewrite -(index_uniq [::] named distinct_names) nameE (resource_row listed) fits.
have place : (row - size names < size choices)%N by rewrite -(ltn_add2l (size names)) rowE.
by rewrite -rowE choice_row // once //; have := mem_nth [::] place; rewrite mem_filter => /andP[].
Qed.

Lemma objectiveE : let width := size (Program.columns program) in
  objective offers y =
  \sum_(j < width) numbered_y j * nth 0 (Program.values program) j :: mkseq numbered_y width.
Proof.
congr (_ :: _).
  symmetry; apply: (@sum_over_columns (fun j => numbered_y j * nth 0 _ j)) => j small.
  by rewrite yE // programE (nth_map nothing).
rewrite programE size_map -[in LHS](mkseq_nth nothing contracts) -map_comp.
by apply/eq_in_map => j; rewrite mem_iota => /yE.
Qed.
End Solutions.

Lemma rows_exist j entry : entry \in nth [::] (Program.columns program) j ->
  exists2 row, (row < size (Program.limits program))%N & entry.1 = row%:R.
Proof.
rewrite programE /= size_cat !size_map.
case: (ltnP j (size contracts)) => [small | ?]; last by rewrite nth_default ?size_map.
rewrite (nth_map nothing) // mem_cat => /orP[/mapP[own /(is_named (mem_nth _ small)) named ->] | ].
  by exists (index own.1 names); rewrite // ltn_addr ?index_mem.
case: ifP => // /place_of_choice[place exists_ /(choice_rowE exists_)->]; rewrite inE => /eqP->.
by exists (size names + place)%N; rewrite ?ltn_add2l.
Qed.

Lemma passing_certificate_gives_the_optimum certificate : passes setting offers sizes certificate ->
  is_the_optimum setting offers sizes (lookup (answer_of offers certificate)).
Proof.
move=> passed; set x := lookup _.
have xE j : (j < size contracts)%N ->
    nth 0 (Certificate.solution certificate) j = x (nth nothing contracts j).
  move=> small; rewrite /x /answer_of /shares_by_contract collect_contracts.
  by rewrite (@lookup_numbered _ _ (element 0 (Certificate.solution certificate))) ?mem_nth //
    index_uniq // elementE.
split=> [|y]; first exact/(solutions_agree xE)/certificate_is_a_solution.
have yE j (_ : (j < size contracts)%N) := erefl (y (nth nothing contracts j)).
move/(solutions_agree yE)/(certificate_is_greatest rows_exist passed).
by rewrite (objectiveE xE) (objectiveE yE).
Qed.
End Programs.

Lemma there_is_one_optimum setting offers sizes x y :
  is_the_optimum setting offers sizes x -> is_the_optimum setting offers sizes y ->
  {in flatten offers, x =1 y}.
Proof.
move=> [x_solves x_best] [y_solves y_best]; apply/eq_in_map.
by have /le_anti[] := introT andP (conj (y_best _ x_solves) (x_best _ y_solves)).
Qed.
