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
    Root(Box<Node>),
    Range(Box<[Node; 2]>),
    Equation(Box<[Node; 2]>),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub node: Node,
    /// The `=`, `:=` or `==` (as `=`, `:`, `~`) that is outermost, if `node` is an equation.
    pub sign: Option<char>,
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
            Form::Sum(all) | Form::Product(all) => all.iter().map(|entry| &entry.1).collect(),
            Form::Power(pair) | Form::Fraction(pair) | Form::Range(pair) | Form::Equation(pair) => {
                pair.iter().collect()
            }
            Form::Root(inner) => vec![inner],
        }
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
