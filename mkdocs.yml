# ./run mkdocs build --strict, or ./run mkdocs serve. Both first run docs/site/assemble.py.
site_name: scatfact
site_description: Complement scattered factors, exactly
docs_dir: build/manual
site_dir: build/site
use_directory_urls: false # so that the pages link to each other as plain files
extra_css: [site/style.css]

nav:
  - Start here:
      - Overview: index.md
      - install.md
      - examples.md
  - Words and the paper:
      - recovery.md
      - paper.md
      - pictures.md
      - toolbox.md
      - sets.md
      - large.md
      - hardness.md
      - extremal.md
      - bound.md
      - formulas.md
  - DNA reads:
      - reads.md
      - batch.md
      - profiles.md
      - strands.md
  - Logs:
      - logs.md
  - Reference:
      - api.md
      - reference.md
      - cli.md
      - commands.md
      - files.md
      - workers.md
  - Inside:
      - design.md
      - benchmarks.md
      - contributing.md

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }

markdown_extensions:
  - attr_list
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } # as GitHub does

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: null
            extensions: [docs/site/doctests.py]
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            show_bases: false
            show_if_no_docstring: true
            show_overloads: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
