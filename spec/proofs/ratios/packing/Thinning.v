(** The LP of the items seen is worth nearly its share of the whole LP. Take a solution of the whole
    LP, keep the items seen, and scale each down until it fits beside the fullest of its rows. *)
From Tempsec Require Import Model Expectation Inequalities Enclosures Logarithms.
From Tempsec Require Import OptionsModel Backward Peak Kept.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Thinning.
Variables (n m N : nat) (owner : 'I_m -> 'I_n).
Variables (Row : eqType) (rows : seq Row) (demand : Row -> 'I_m -> rational).
Notation Ticks := {ffun 'I_n -> 'I_N}.
Implicit Types (ticks : Ticks) (h : 'I_N).

Definition packs (U : {set 'I_n}) (limit : rational) (y : 'I_m -> rational) :=
  [/\ shares y, one_each owner y, forall j, owner j \notin U -> y j = 0
    & {in rows, forall r, \sum_j demand r j * y j <= limit}].

Definition rows_of j := [seq r <- rows | 0 < demand r j].

Variables (z : 'I_m -> rational) (C : rational) (d : nat).
Hypothesis demand_shares : {in rows, forall r, shares (demand r)}.
Hypothesis z_packs : packs setT C z.
Hypotheses (C_gt0 : 0 < C) (sparse : forall j, (size (rows_of j) <= d)%N) (d_gt0 : (0 < d)%N).

Let z_shares : shares z. Proof. by case: z_packs. Qed.
Let N_gt0 h : (0 < N)%N. Proof. exact: leq_ltn_trans (ltn_ord h). Qed.
Let limit_gt0 h : 0 < time h * C. Proof. by rewrite mulr_gt0 // divr_gt0 // ltr0n // N_gt0. Qed.
Let z_once : one_each owner z. Proof. by case: z_packs. Qed.
Let wanted r j : r \in rows -> 0 <= demand r j * z j <= z j.
Proof. by move=> /demand_shares/(_ j); have := z_shares j; nra. Qed.

(** What all the options of an item want of a row. *)
Let part r i := \sum_(j | owner j == i) demand r j * z j.
Let part_in r i : r \in rows -> 0 <= part r i <= 1.
Proof.
move=> listed; have range j := wanted j listed.
by rewrite sumr_ge0 ?(le_trans _ (z_once i)) ?ler_sum // => j; case/andP: (range j).
Qed.

Let others j r i := if i == owner j then 0 else part r i.
Let peak_of h j := peak (rows_of j) (others j) (fun tick : 'I_N => tick <= h)%N (time h * C).
Let scale h j ticks := time h * C / (1 + peak_of h j ticks).

Let peak_ge h j ticks : time h * C <= peak_of h j ticks. Proof. exact: (peakP _ _ _ _ _).1. Qed.
Let scale_in h j ticks : 0 <= scale h j ticks <= 1.
Proof.
have := peak_ge h j ticks; have := limit_gt0 h => *.
by rewrite ler_pdivl_mulr ?ler_pdivr_mulr; lra.
Qed.

Definition thinned h ticks j := z j * ((ticks (owner j) <= h)%N%:R * scale h j ticks).

Lemma thinned_packs h ticks : packs (seen ticks h) (time h * C) (thinned h ticks).
Proof.
have less j : 0 <= thinned h ticks j <= z j.
  by rewrite /thinned; have := z_shares j; have := scale_in h j ticks; case: leqP => _ /=; nra.
split=> [j | i | j | r listed]; first by have := less j; have := z_shares j; lra.
- by apply/(le_trans _ (z_once i))/ler_sum => j _; case/andP: (less j).
- by rewrite /thinned inE => /negPf->; rewrite mul0r mulr0.
pose term j := demand r j * z j * (ticks (owner j) <= h)%N%:R; pose load := \sum_j term j.
have term_in j : 0 <= term j <= 1.
  by have := wanted j listed; have := z_shares j; rewrite /term; case: leqP => _ /=; lra.
under eq_bigr do rewrite /thinned 2!mulrA -/(term _).
have [small | large] := lerP load (time h * C).
  apply: le_trans small; apply: ler_sum => j _.
  by have := term_in j; have := scale_in h j ticks; nra.
have load_gt0 := lt_trans (limit_gt0 h) large.
rewrite -(ler_pmul2r load_gt0) mulr_suml [leRHS]mulr_sumr; apply: ler_sum => j _.
have /andP[+ _] := demand_shares listed j; rewrite le0r => /predU1P[zero | uses].
  by rewrite /term zero !mul0r mulr0.
have /andP[term_ge0 term_le1] := term_in j.
have peak_gt0 := lt_le_trans (limit_gt0 h) (peak_ge h j ticks).
rewrite -mulrA mulrC ler_wpmul2r // mulrAC ler_pdivr_mulr ?ler_pmul2l //; last lra.
have -> : load = \sum_i part r i * (ticks i <= h)%N%:R.
  rewrite /load (partition_big owner predT) //; apply: eq_bigr => i _.
  by rewrite mulr_suml; apply: eq_bigr => o /eqP<-.
rewrite (bigD1 (owner j)) //= ler_add //.
  by have := part_in (owner j) listed; case: leqP => _ /=; lra.
apply: le_trans ((peakP _ _ _ _ _).2 r _).
  by rewrite big_mkcond; apply: ler_sum => i _; rewrite /others; case: eqP; rewrite ?mul0r.
by rewrite mem_filter uses.
Qed.

Lemma mean_thinned h j :
  \E_(ticks : Ticks) thinned h ticks j = z j * (time h * expectation (scale h j)).
Proof.
rewrite expectationMl.
rewrite (@expectation_independent _ _ _ (owner j) (fun tick : 'I_N => (tick < h.+1)%N%:R)).
- by rewrite chance_below.
- by rewrite card_ord N_gt0.
move=> ticks tick; congr (_ / (1 + _)); apply: eq_bigr => r _; apply: eq_bigr => i _.
by rewrite /others ffunE; case: eqP; rewrite ?mul0r.
Qed.

Let others_in j : {in rows_of j, forall r i, 0 <= others j r i <= 1}.
Proof.
move=> r; rewrite mem_filter => /andP[_ listed] i; rewrite /others.
by case: eqP => _; [lra | apply: part_in].
Qed.

Let others_fit h j : {in rows_of j, forall r,
  (\sum_i others j r i) * (\E_(tick : 'I_N) (tick <= h)%N%:R) <= time h * C}.
Proof.
move=> r; rewrite mem_filter => /andP[_ listed].
rewrite (@chance_below _ h.+1) // mulrC ler_wpmul2l ?divr_ge0 //.
have [_ _ _ /(_ r listed)] := z_packs.
rewrite (partition_big owner predT) //; apply/le_trans/ler_sum => i _.
by rewrite /others; case: eqP => // _; case/andP: (part_in i listed).
Qed.

Lemma mean_scale_loss L : log_at_most d.+1%:R L ->
  forall h j, (1 - expectation (scale h j)) ^+ 2 * (time h * C) <= 2 * L.
Proof.
move=> log_d h j; apply: mean_loss_le (@others_in j) (@others_fit h j) _ (sparse j) _ _ => //.
by rewrite card_ord N_gt0.
Qed.

Lemma mean_scale_by_variance h j :
  is_kept_by_variance (time h) (time h * C) d (expectation (scale h j)).
Proof.
rewrite {1}/time -chance_below //.
by apply: mean_kept_by_variance (@others_in j) (@others_fit h j) _ (sparse j);
  rewrite ?card_ord ?N_gt0.
Qed.

Variables (value : 'I_m -> rational) (x : 'I_N -> {set 'I_n} -> 'I_m -> rational).
Hypothesis value_ge0 : forall j, 0 <= value j.
Hypothesis x_seen : forall h (U : {set 'I_n}) j, owner j \notin U -> x h U j = 0.
Hypothesis x_best : forall h U y,
  packs U (time h * C) y -> \sum_j y j * value j <= \sum_j x h U j * value j.

Lemma value_at_tick h :
  \sum_j expectation (scale h j) / N%:R * (z j * value j)
  <= \sum_j (\E_(ticks : Ticks) (x h (seen ticks h) j * (ticks (owner j) == h)%:R)) * value j.
Proof.
have /ler_expectation := fun ticks => x_best (thinned_packs h ticks).
rewrite !expectation_sum -(@ler_pmul2r _ h.+1%:R^-1) ?invr_gt0 ?ltr0n // !mulr_suml.
congr (_ <= _); apply: eq_bigr => j _; rewrite expectationMr.
  rewrite mean_thinned /time; move: (expectation _) => kept; field.
  by rewrite -mulrS !pnatr_eq0 -lt0n N_gt0.
rewrite expectation_at_tick => [|? ? agree]; last by rewrite (agree_seen agree).
rewrite mulrAC; congr (_ / _ * _); apply: eq_expectation => ticks.
have := @x_seen h (seen ticks h) j; rewrite inE.
by case: leqP => _ => [_ | ->] //; rewrite ?mulr1 ?mulr0.
Qed.

Lemma tentative_value_ge kept : (0 < N)%N -> keeps_on_average N C d kept ->
  kept * (\sum_j z j * value j)
  <= \sum_j (\E_(ticks : Ticks) x (ticks (owner j)) (seen ticks (ticks (owner j))) j) * value j.
Proof.
move=> N_pos keeps.
under [leRHS]eq_bigr => j _ do
  rewrite (expectation_by_tick (owner j) (fun ticks h => x h (seen ticks h) j)) mulr_suml.
rewrite exchange_big; apply: le_trans (ler_sum _ (fun h _ => value_at_tick h)).
rewrite exchange_big mulr_sumr; apply: ler_sum => j _; have /andP[? _] := z_shares j.
rewrite -2!mulr_suml ler_wpmul2r ?mulr_ge0 // ler_pdivl_mulr ?ltr0n //.
by apply: keeps => [L /mean_scale_loss + h | h]; [apply | apply: mean_scale_by_variance].
Qed.
End Thinning.
