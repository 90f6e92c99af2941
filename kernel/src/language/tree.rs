//! The syntax tree.

use rug::Rational;

use super::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Node {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(Rational),
    /// A defined name, or a product of letters: only the session can tell.
    Name(String),
    Text(String),
    /// Round brackets: a group, a point, or the arguments of the function before it.
    Round(Vec<Node>),
    /// Square brackets: a list, an index, or a group.
    Square(Vec<Node>),
    /// Terms, each negated or not. It is flat, so a long sum is not deep.
    Sum(Vec<(bool, Node)>),
    /// Factors, each a divisor or not.
    Product(Vec<(bool, Node)>),
    /// Things side by side: products and calls.
    Run(Vec<Node>),
    Power(Box<[Node; 2]>),
    Fraction(Box<[Node; 2]>),
    /// The index, and what the root is taken of.
    Root(Box<[Node; 2]>),
    Absolute(Box<Node>),
    Range(Box<[Node; 2]>),
    Equation(Box<[Node; 2]>),
    /// A chain of inequalities: the sides, and between them each of `< > ≤ ≥`.
    Comparison(Vec<Node>, Vec<char>),
    /// Something, and then the conditions in the braces after it.
    Restricted(Vec<Node>),
    /// Relations that hold together.
    System(Vec<Node>),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub node: Node,
    /// The `=`, `:=` or `==` (as `=`, `:`, `~`) that is outermost, if `node` is an equation.
    pub sign: Option<char>,
    /// Whether it ends its cell.
    pub is_last: bool,
    /// The statements that were joined into this one, if any were.
    pub lines: Vec<Statement>,
}

/// A name with its place.
pub type Named<'a> = (&'a str, Span);

impl Node {
    pub fn name(&self) -> Option<Named<'_>> {
        if let Form::Name(name) = &self.form { Some((name, self.span)) } else { None }
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Name(_) | Form::Text(_) => Vec::new(),
            Form::Round(all) | Form::Square(all) | Form::Run(all) => all.iter().collect(),
            Form::Comparison(all, _) | Form::Restricted(all) | Form::System(all) => all.iter().collect(),
            Form::Sum(all) | Form::Product(all) => all.iter().map(|entry| &entry.1).collect(),
            Form::Power(pair) | Form::Fraction(pair) | Form::Root(pair) | Form::Range(pair) | Form::Equation(pair) => {
                pair.iter().collect()
            }
            Form::Absolute(inner) => vec![inner],
        }
    }

    /// The pieces of a system, or else the node itself.
    pub fn pieces(&self) -> &[Self] {
        if let Form::System(pieces) = &self.form { pieces } else { std::slice::from_ref(self) }
    }

    /// The base and the exponent, if it has one.
    pub fn as_power(&self) -> (&Self, Option<&Self>) {
        if let Form::Power(pair) = &self.form { (&pair[0], Some(&pair[1])) } else { (self, None) }
    }

    /// The items in its brackets, if it can be the arguments of a call.
    pub fn as_arguments(&self) -> Option<&[Self]> {
        match &self.as_power().0.form {
            Form::Round(items) | Form::Square(items) => Some(items),
            _ => None,
        }
    }

    /// The two sides of `name = value`.
    pub fn as_setting(&self) -> Option<(Named<'_>, &Self)> {
        let Form::Equation(sides) = &self.form else { return None };
        Some((sides[0].name()?, &sides[1]))
    }

    pub fn is_relation(&self) -> bool {
        matches!(self.form, Form::Equation(_) | Form::Comparison(..) | Form::System(_))
    }

    /// Whether it is an inequality, or a range such as `t = 0..1`.
    pub fn is_limit(&self) -> bool {
        matches!(self.form, Form::Comparison(..))
            || self.as_setting().is_some_and(|(_, value)| matches!(value.form, Form::Range(_)))
    }

    /// `x`, and the `x` of `x(t)`; likewise y and z.
    pub fn as_axis(&self) -> Option<&Self> {
        let is_axis = |node: &Self| node.name().is_some_and(|(name, _)| ["x", "y", "z"].contains(&name));
        let Form::Run(call) = &self.form else { return is_axis(self).then_some(self) };
        let [name, Self { form: Form::Round(arguments), .. }] = &call[..] else { return None };
        let is_of_parameter = matches!(&arguments[..], [only] if only.name().is_some() && !is_axis(only));
        (is_axis(name) && is_of_parameter).then_some(name)
    }

    /// The axis and the formula of `x = X` or `x(t) = X`.
    pub fn coordinate(&self) -> Option<(&str, &Self)> {
        match &self.form {
            Form::Equation(sides) if !self.is_limit() => Some((sides[0].as_axis()?.name()?.0, &sides[1])),
            _ => None,
        }
    }

    /// The names in a list that holds nothing else.
    pub fn as_names(&self) -> Option<Vec<Named<'_>>> {
        self.as_arguments()?.iter().map(Self::name).collect()
    }

    /// Every name in the tree, from left to right.
    pub fn names(&self) -> Vec<Named<'_>> {
        self.name().into_iter().chain(self.children().into_iter().flat_map(Self::names)).collect()
    }
}

/// A statement that has the shape of a definition.
pub struct Shape<'a> {
    pub name: Named<'a>,
    /// For a function.
    pub parameters: Option<Vec<Named<'a>>>,
    pub body: &'a Node,
}

impl Statement {
    pub fn shape(&self) -> Option<Shape<'_>> {
        let (Form::Equation(sides), Some('=' | ':')) = (&self.node.form, self.sign) else { return None };
        let [left, body] = &**sides;
        let Form::Run(call) = &left.form else { return Some(Shape { name: left.name()?, parameters: None, body }) };
        let [name, Node { form: Form::Round(parameters), .. }] = &call[..] else { return None };
        Some(Shape {
            name: name.name()?,
            parameters: Some(parameters.iter().map(Node::name).collect::<Option<_>>()?),
            body,
        })
    }
}
