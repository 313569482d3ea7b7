(** The one optimum is defined by the set of items seen, as tie order reads neither times nor coins.
    So every solver whose certificates pass gives the same answer, in whatever order it is asked. *)
From Tempsec Require Import CheckerModel PackingModel OneOption Constructs Programs.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section ExactSolver.
Variables (n m : nat) (offer : 'I_m -> Contract) (owner : 'I_m -> 'I_n).
Variables (setting : Setting) (resources : seq text).
Hypothesis gamma_gt0 : 0 < Setting.gamma setting.
Hypothesis labelled : are_labelled offer owner.
Hypothesis items : forall c, packing_item (Setting.gamma setting) (offer c).
Hypothesis distinct : uniq resources.
Hypothesis known : forall c, {subset map fst (Contract.demand (offer c)) <= resources}.
Implicit Types (seen : {set 'I_n}) (x y : 'I_m -> rational).

Let label c := (Contract.id c, Contract.option c).
Let options j := [seq c <- enum 'I_m | owner c == j].
Let key (j : 'I_n) : rational * text :=
  (head 0 [seq Contract.tiebreak (offer c) | c <- options j],
   head [::] [seq Contract.id (offer c) | c <- options j]).
Let ordered seen := sorted_on key (enum seen).
Let columns seen := flatten (map options (ordered seen)).
Notation solves := (solves_with_options offer owner).
Let goal seen y : seqlexi rational := worth offer y :: map y (columns seen).
Let is_best seen sizes x :=
  solves seen sizes x /\ forall y, solves seen sizes y -> (goal seen y <= goal seen x)%O.

Let mem_options j c : (c \in options j) = (owner c == j).
Proof. by rewrite mem_filter mem_enum andbT. Qed.

Let mem_ordered seen : ordered seen =i seen.
Proof. by move=> j; rewrite mem_sort mem_enum. Qed.

Let mem_columns seen c : (c \in columns seen) = (owner c \in seen).
Proof.
apply/flatten_mapP/idP => [[j] | listed]; first by rewrite mem_ordered mem_options => ? /eqP->.
by exists (owner c); rewrite ?mem_ordered ?mem_options.
Qed.

Let columns_differ seen : uniq (columns seen).
Proof.
have : uniq (ordered seen) by rewrite sort_uniq enum_uniq.
rewrite /columns; elim: (ordered seen) => //= j rest IH /andP[fresh /IH].
rewrite cat_uniq filter_uniq ?enum_uniq // => ->; rewrite andbT.
apply/hasPn => c /flatten_mapP[i listed]; rewrite /= !mem_options => /eqP->.
by apply: contraNneq fresh => <-.
Qed.

Let keys_differ : injective key.
Proof.
have [offered owned _] := labelled.
have first j : exists2 c, owner c = j & (key j).2 = Contract.id (offer c).
  have [c /eqP] := offered j; rewrite -mem_options /key; move: (mem_options j).
  by case: (options j) => // a rest /(_ a); rewrite mem_head => /esym/eqP; exists a.
move=> i j same; have [a owns_a idE] := first i; have [b owns_b] := first j.
by rewrite -same idE => /owned; rewrite owns_a owns_b.
Qed.

Section Arrivals.
Variables (T : rational -> rational) (N M : nat).
Variables (ticks : {ffun 'I_n -> 'I_N}) (coins : {ffun 'I_n -> 'I_M}).
Notation came := (offered offer owner T ticks).
Notation request := (request_with_options offer owner T ticks coins).
Let offers seen := [seq map came (options j) | j <- ordered seen].

Let timelessE c : timeless (came c) = timeless (offer c).
Proof. by rewrite /offered /arrived_under; case: (offer c). Qed.

Let labelE c : label (came c) = label (offer c).
Proof. by rewrite /label; case: (timelessE c) => -> _ _ _ _ ->. Qed.

Let labels_differ : injective (fun c => label (offer c)). Proof. by case: labelled. Qed.

Lemma offersE listed :
  uniq listed -> offers_in_tie_order (map request listed) = offers [set j in listed].
Proof.
have keyE j : tie_order (request j) = key j.
  rewrite /tie_order /key /= -/(options j); case: (options j) => //= c _.
  by case: (timelessE c) => -> _ _ ->.
move=> once; rewrite /offers_in_tie_order (collect_map _ (fun=> erefl)) /offers /ordered /sorted_on.
pose sooner i j := ~~ tuple_lt (key j) (key i).
rewrite -(map_sort (leT' := sooner)) => [|i j]; last by rewrite !keyE.
rewrite -map_comp; congr (map _ _); apply/perm_sortP => [i j | j i k | i j |];
  rewrite /sooner /tuple_lt -?leNgt.
- exact: le_total.
- exact: le_trans.
- by move=> /le_anti /keys_differ.
by apply: uniq_perm; rewrite ?enum_uniq // => j; rewrite mem_enum inE.
Qed.

Let contractsE seen : flatten (offers seen) = map came (columns seen).
Proof. by rewrite map_flatten -map_comp. Qed.

Lemma lp_is_valid seen sizes : map fst sizes = resources -> is_valid_lp setting (offers seen) sizes.
Proof.
rewrite /is_valid_lp contractsE gamma_gt0 => ->; rewrite distinct all_map map_inj_uniq; last first.
  by move=> a b /(congr1 label); rewrite !labelE; apply: labels_differ.
rewrite columns_differ; apply/allP => c _ /=.
by case: (timelessE c) => _ _ _ _ -> _; apply/allP/known.
Qed.

Section Shares.
Variables (seen : {set 'I_n}) (share : Contract -> rational) (y : 'I_m -> rational).
Hypothesis yE : forall c, y c = if owner c \in seen then share (came c) else 0.

Let sumE (f : Contract -> rational) : (forall c, f (came c) = f (offer c)) ->
  \sum_(c <- flatten (offers seen)) share c * f c = \sum_c y c * f (offer c).
Proof.
move=> fE; rewrite contractsE big_map (big_uniq _ (columns_differ seen)) /= big_mkcond.
by apply: eq_bigr => c _; rewrite yE fE mem_columns; case: ifP; rewrite ?mul0r.
Qed.

Lemma goalE : objective (offers seen) share = goal seen y.
Proof.
congr (_ :: _); first by apply: sumE => c; case: (timelessE c).
by rewrite contractsE -map_comp; apply/eq_in_map => c; rewrite mem_columns yE => ->.
Qed.

Lemma solvesE sizes : solves_lp setting (offers seen) sizes share <-> solves seen sizes y.
Proof.
have loadE resource : \sum_(c <- flatten (offers seen)) share c * lp_entry setting resource c =
    \sum_c y c * use resource (offer c).
  rewrite sumE => [|c]; last by rewrite /lp_entry /use; case: (timelessE c) => _ _ -> _ -> _.
  apply: eq_bigr => c _; rewrite /lp_entry; case/and3P: (items c) => _ /eqP-> _.
  by rewrite mulfV ?lt0r_neq0 // if_same mulr1.
have totalE j : j \in seen -> \sum_(c <- map came (options j)) share c =
  \sum_(c | owner c == j) y c.
  move=> listed; rewrite big_map big_filter big_enum_cond.
  by apply: eq_bigr => c /eqP own; rewrite yE own listed.
split=> [[ge0 once fits] | [[shares fits] once _]].
  have {}ge0 c : 0 <= y c by rewrite yE -mem_columns; case: ifP => // ?;
    rewrite ge0 ?contractsE ?map_f.
  have {}once : one_each owner y.
    move=> j; have [listed | /negPf unseen] := boolP (j \in seen).
      by rewrite -totalE // once //; apply/mapP; exists j; rewrite ?mem_ordered.
    by rewrite big1 // => c /eqP own; rewrite yE own unseen.
  split=> // [|c /negPf unseen]; last by rewrite yE unseen.
  split=> [c | resource size /fits]; last by rewrite loadE.
  by rewrite ge0 (le_trans _ (once (owner c))) // (bigD1 c) //= ler_addl sumr_ge0.
split=> [c | _ /mapP[j + ->] | resource size /fits]; rewrite ?loadE // ?contractsE.
  by case/mapP=> a + ->; rewrite mem_columns => listed; case/andP: (shares a); rewrite yE listed.
by rewrite mem_ordered => /totalE->.
Qed.
End Shares.

Lemma passing_answer_is_best listed sizes certificate :
  let offers := offers_in_tie_order (map request listed) in
  let x := lookup (answer_of offers certificate) in
  uniq listed -> map fst sizes = resources -> passes setting offers sizes certificate ->
  is_best [set j in listed] sizes (fun c =>
    if owner c \in [set j in listed] then x (came c) else 0).
Proof.
move=> /= /offersE-> /(lp_is_valid [set j in listed]) valid.
move=> /(passing_certificate_gives_the_optimum valid)[feasible greatest].
split=> [|y y_solves]; first exact/(solvesE (fun=> erefl)).
pose share contract := if [pick c | label (offer c) == label contract] is Some c then y c else 0.
have yE c : y c = if owner c \in [set j in listed] then share (came c) else 0.
  case: y_solves => _ _ outside; case: ifPn => [_ | /outside //]; rewrite /share labelE.
  by case: pickP => [a /eqP /labels_differ -> | /(_ c)]; rewrite ?eqxx.
by rewrite -(goalE yE) -(goalE (fun=> erefl)); apply/greatest/(solvesE yE).
Qed.
End Arrivals.

Lemma checked_solver_is_exact_with_options propose :
  always_passes offer owner setting resources propose ->
  exact_solver_with_options offer owner resources (checked_solver propose).
Proof.
move=> passed; pose zero : {ffun 'I_n -> 'I_1} := [ffun=> ord0].
pose asked seen := map (request_with_options offer owner id zero zero) (enum seen).
pose answer sizes seen c := if owner c \in seen
  then lookup (checked_solver propose (asked seen) sizes) (offered offer owner id zero c) else 0.
exists answer => sizes named positive.
have answer_is_best seen : is_best seen sizes (answer sizes seen).
  have := passing_answer_is_best (enum_uniq seen) named
    (passed id _ _ zero zero _ _ (enum_uniq seen) named positive).
  by rewrite set_enum.
split=> [seen | T N M ticks coins listed c once c_listed].
  by have [? best] := answer_is_best seen; split=> // y /best /andP[].
have [ours_solves ours_best] := answer_is_best [set j in listed].
have [theirs_solves theirs_best] :=
  passing_answer_is_best once named (passed T _ _ ticks coins _ _ once named positive).
have /le_anti[_ /eq_in_map /(_ c)] :=
  introT andP (conj (ours_best _ theirs_solves) (theirs_best _ ours_solves)).
by rewrite mem_columns inE c_listed; apply.
Qed.
End ExactSolver.

Lemma checked_solver_is_exact n (item : 'I_n -> Contract) setting resources propose :
  0 < Setting.gamma setting -> valid item (packing_item (Setting.gamma setting)) ->
  uniq resources -> (forall j, {subset map fst (Contract.demand (item j)) <= resources}) ->
  always_passes item id setting resources propose ->
  exact_solver item resources (checked_solver propose).
Proof.
move=> gamma_gt0 [ids items] distinct known passed.
have labelled : are_labelled item id by split=> [j | // | i j [/ids]]; first exists j.
have [answer answers] :=
  checked_solver_is_exact_with_options gamma_gt0 labelled items distinct known passed.
exists answer => sizes /answers/[apply] -[best same]; split=> [seen | T N M ticks coins listed j].
  have [[fits _ outside] highest] := best seen; split=> // y [y_fits y_outside].
  by apply: highest; split=> //; apply: one_each_alone y_fits.1.
by rewrite -(eq_map (request_alone _ _ _ _)) -offered_alone; apply: same.
Qed.
