(* Checks a line, by running its recurrence from the full end with every cost rounded down. *)
From Coq Require Import Reals QArith Qreals.
From Certify Require Import Conditions Enclosure.
Open Scope R_scope.

Section Check.
Context {precision : Precision}.

(* [limit] is the most that the cost may be with i of L units busy. *)
Fixpoint recurs (steps : nat) (L : Z) (b g : I.type) (i : Z) (limit : I.type) : bool :=
  let c := lower_end limit in
  at_most c limit &&& at_most (of_Z 0) c &&&
  match steps with
  | O => at_most (psi_above (b - c) + of_Z i / of_Z L * c) g
  | S fewer => (0 <? i)%Z &&& recurs fewer L b g (i - 1) ((g - psi_above (b - c)) * of_Z L / of_Z i)
  end.

Definition line_holds (L : Z) (b g : Q) (steps : N) : bool :=
  less 0 g &&& recurs (N.to_nat steps) L (of_Q b) (of_Q g) (L - 1) (of_Q g).

Lemma recurs_sound L bi gi b g : encloses bi b -> encloses gi g ->
  forall steps i limiti limit, encloses limiti limit -> recurs steps L bi gi i limiti = true ->
    exists c, c <= limit /\ recurrence L b g i c.
Proof.
  intros Hb Hg. induction steps as [| steps IH]; intros i limiti limit Hlimit H; cbn [recurs] in H;
    destruct (lower_end_encloses limiti) as [c Hc]; exists c;
    apply both in H as [[rounded nonnegative]%both H]; (split; [by_comparison rounded |]).
  - apply recurrence_stop; [by_comparison nonnegative | by_comparison H].
  - apply both in H as [Hi%Z.ltb_lt H].
    apply (IH _ _ ((g - psi (b - c)) * IZR L / IZR i)) in H; [| enclose]. destruct H as (next & Hnext & H).
    apply recurrence_step with next; trivial. by_comparison nonnegative.
Qed.

Lemma line_holds_sound L b g steps : line_holds L b g steps = true -> line L (Q2R b) (Q2R g).
Proof.
  intros [Hg H]%both. split; [now apply positive_sound |].
  refine (recurs_sound _ _ _ _ _ _ _ _ _ _ _ _ H); enclose.
Qed.
End Check.
